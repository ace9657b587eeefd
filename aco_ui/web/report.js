import { Chart } from "./chart.js";
import { Player } from "./player.js";

const content = JSON.parse(document.getElementById("content").textContent);
const charts = content.pictures.map(() => new Chart(document.getElementById("pictures")));
const replayPlayer = content.replay.lanes && new Player(document.getElementById("replay"));

function drawReport() {
  charts.forEach((chart, at) => chart.update(content.pictures[at]));
  replayPlayer?.receive(content.replay);
}

drawReport();
matchMedia("(prefers-color-scheme: dark)").onchange = drawReport;
