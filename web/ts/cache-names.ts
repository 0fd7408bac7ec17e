// Shared by the page and the service worker. Caches outlive builds, so these names must not change.

export const Z3_CACHE = "foltl-z3";
