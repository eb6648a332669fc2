// Under `cargo web`: fetches the content folders from the server, and follows their changes.

import { deliverServed } from "./host.js";

const RETRY_MILLISECONDS = 2000;

let version = "none";
let known = new Map();

async function get(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  return response;
}

/** The server answers when something has changed. */
async function catchUp() {
  const list = await (await get(`live/list/${version}`)).json();
  const files = new Map(list.files.map((file) => [file.key, file]));
  const changed = [...files.values()].filter((file) => known.get(file.key)?.version !== file.version);
  const withBytes = async (file) => ({ ...file, bytes: new Uint8Array(await (await get(`live/file/${file.key}`)).arrayBuffer()) });
  const gone = [...known.values()].filter((file) => !files.has(file.key));
  deliverServed([...gone, ...(await Promise.all(changed.map(withBytes)))]);
  [version, known] = [list.version, files];
}

/** Returns once the first files are in. */
export async function follow() {
  await catchUp();
  (async () => {
    for (;;) await catchUp().catch(() => new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS)));
  })();
}
