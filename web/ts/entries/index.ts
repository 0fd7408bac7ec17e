// The script of index.html.

import { loadPage, showFailure } from "../page";

loadPage().then(
  (page) => page.mountAnalyzer(document.body),
  (error: unknown) => showFailure(document.body, error),
);
