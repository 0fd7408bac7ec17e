// The script of a page that was saved as one file: the analyzer's own, bundled without any further file to fetch.

import "../entries/index";
