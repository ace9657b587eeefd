// The player by itself, in a notebook or as a file. See reports/player_page.py.

import { Player } from "./player.js";
import { unpack } from "./reel.js";

/** Each page carries its own Plotly, so its parts come compressed. @param {string} id */
function textOf(id) {
  const packed = unpack(document.getElementById(id)?.textContent ?? "", Uint8Array);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).text();
}

const script = document.createElement("script");
script.text = await textOf("plotly");
document.head.append(script);

const replay = JSON.parse(await textOf("content"));
const player = new Player(document.getElementById("replay"));
player.status.textContent = document.title;
player.receive(replay);
matchMedia("(prefers-color-scheme: dark)").onchange = () => player.receive(replay);
