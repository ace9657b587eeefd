// Fetching the site's own files, of which the large ones come compressed.

import { root } from "./addresses.js";

/** @param {string} path @param {(bytes: number) => void} [onBytes] */
export async function download(path, onBytes) {
  let cause = "the connection failed";
  try {
    const response = await fetch(new URL(path, root));
    if (!response.ok || !response.body) {
      cause = `the server answered ${response.status}`;
      throw new Error(cause);
    }
    const counting = new TransformStream({
      transform(chunk, next) {
        onBytes?.(chunk.length);
        next.enqueue(chunk);
      },
    });
    cause = "it arrived damaged or incomplete";
    const bytes = response.body.pipeThrough(counting);
    const isPacked = path.endsWith(".bin");
    const content = isPacked ? bytes.pipeThrough(new DecompressionStream("gzip")) : bytes;
    return await new Response(content).blob();
  } catch {
    throw new Error(`The file ${path} could not be loaded: ${cause}.`);
  }
}

/** @param {Blob} script */
export function scriptUrl(script) {
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}
