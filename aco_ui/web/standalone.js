// The player by itself, in a notebook or as a file. See notebook.py.

import { Player } from "./player.js";
import { unpack } from "./reel.js";

/** @param {string} id */
const textOf = (id) => document.getElementById(id)?.textContent ?? "";

// Each cell of a notebook carries its own Plotly, so that comes compressed.
const packed = new Blob([unpack(textOf("plotly"), Uint8Array)]).stream();
const script = document.createElement("script");
script.text = await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).text();
document.head.append(script);

const replay = JSON.parse(textOf("content"));
const player = new Player(document.getElementById("replay"));
player.receive(replay);
matchMedia("(prefers-color-scheme: dark)").onchange = () => player.receive(replay);
