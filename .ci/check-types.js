// TypeScript also reports on an excluded script once a checked module imports it. This leaves
// those reports out, and keeps the types that it can infer from such a script.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const { exclude } = JSON.parse(readFileSync("tsconfig.json", "utf8"));
const { stdout, stderr, status } = spawnSync("tsc --pretty false", {
  shell: true,
  encoding: "utf8",
});
const reports = stdout.split(/\n(?=\S)/).filter((report) => report.trim());
const faults = reports.filter((report) => !exclude.some((file) => report.startsWith(`${file}(`)));

console.log([...faults, stderr].join("\n").trim() || "The types of the browser code check.");
process.exitCode = faults.length > 0 || (status !== 0 && reports.length === 0) ? 1 : 0;
