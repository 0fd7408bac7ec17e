// node build/serve.js PORT: serves dist/ to this machine.

import { createServer } from "node:http";
import { join } from "node:path";
import { root } from "./files.js";
import { sendFile } from "./server.js";

const port = Number(process.argv[2]);
const server = createServer((request, response) => sendFile(join(root, "dist"), request.url.split("?")[0], response));
server.on("error", (error) => {
  console.error(`foltl: cannot serve on port ${port} (${error.code}); choose another with PORT=8081 tools/serve`);
  process.exitCode = 1;
});
server.listen(port, "127.0.0.1", () => console.log(`foltl is at http://localhost:${server.address().port}/`));
