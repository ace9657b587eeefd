import { Chart } from "./chart.js";
import { Player } from "./player.js";

const content = JSON.parse(document.getElementById("content").textContent);
const profileChart = new Chart(document.getElementById("profile"));
const replayPlayer = new Player(document.getElementById("replay"));

function drawReport() {
  profileChart.update(content.profile);
  replayPlayer.receive(content.replay);
}

drawReport();
matchMedia("(prefers-color-scheme: dark)").onchange = drawReport;
