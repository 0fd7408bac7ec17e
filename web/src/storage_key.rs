//! Keys in the browser's storage. What is stored under them must be found by every later build.

use siphasher::sip::SipHasher13;
use std::hash::Hasher;

/// A short key that stands for `text`, which may be megabytes long. The standard library's hash may change.
pub fn storage_key(prefix: &str, text: &str) -> String {
    format!("{prefix}.{}", checksum(text))
}

pub fn checksum(text: &str) -> String {
    let mut hasher = SipHasher13::new();
    hasher.write(text.as_bytes());
    hasher.write_u8(0xff);
    format!("{:x}", hasher.finish())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_key_never_changes() {
        assert_eq!(super::storage_key("foltl.work.1", "#src=p"), "foltl.work.1.99e5b4dd5caa3c92");
    }
}
