import { Chart } from "./chart.js";
import { Player } from "./player.js";

const content = JSON.parse(document.getElementById("content").textContent);
const scatterChart = new Chart(document.getElementById("scatter"));
const replayPlayer = content.replay.lanes && new Player(document.getElementById("replay"));

function drawReport() {
  scatterChart.update(content.scatter);
  replayPlayer?.receive(content.replay);
}

drawReport();
matchMedia("(prefers-color-scheme: dark)").onchange = drawReport;
