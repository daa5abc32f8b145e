import { Html } from './html.js';

// The series' colours are from Okabe and Ito's set, which readers with colour blindness can tell apart.
export const STYLE = new Html(`
:root { color-scheme: light dark; --page: #f4f5f7; --card: #fff; --ink: #1b2129; --soft: #59636f; --rule: #e1e4e9;
  --good: #14794a; --bad: #c2321f; --warn: #a05f00; --blue: #0072b2; }
@media (prefers-color-scheme: dark) {
  :root { --page: #111418; --card: #1b2026; --ink: #e7eaee; --soft: #a0aab6; --rule: #323a44;
    --good: #4cc38a; --bad: #ff7b69; --warn: #f0b040; --blue: #3d9bdc; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, sans-serif; print-color-adjust: exact; }
main { max-width: 1080px; margin: auto; padding: 20px 14px; display: grid; gap: 14px; grid-template-columns: repeat(2, minmax(0, 1fr)); }
header, section { background: var(--card); border: 1px solid var(--rule); border-radius: 10px; padding: 16px 20px; break-inside: avoid; }
header, .wide, .half:nth-child(odd of .half):has(+ .wide) { grid-column: 1 / -1; }
header { border-left: 6px solid var(--colour); }
h1 { margin: 0; font-size: 28px; line-height: 1.25; color: var(--colour); }
h2 { margin: 0 0 2px; font-size: 17px; }
p, ul { margin: 4px 0 10px; }
p, li, dd { overflow-wrap: anywhere; }
ul { padding-left: 20px; }
.note, th, dt, summary { color: var(--soft); font-size: 13px; font-weight: normal; }
.cause { margin-bottom: 0; font-size: 17px; font-weight: 600; }
.reason { white-space: pre-wrap; }
code { font: 13px ui-monospace, monospace; }
dl { margin: 10px 0 0; display: grid; gap: 5px 16px; grid-template-columns: auto minmax(0, 1fr); align-items: baseline; }
dd { margin: 0; }
.figures { grid-template-columns: repeat(auto-fit, minmax(130px, 1fr)); gap: 12px; padding-top: 12px; border-top: 1px solid var(--rule); }
.figures dd { font-size: 23px; font-weight: 600; }
table { width: 100%; margin-top: 10px; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 0 4px 12px; text-align: right; border-top: 1px solid var(--rule); }
tr:has(th) > * { border: 0; }
tr > :first-child { padding-left: 0; text-align: left; }
td:has(.gauge) { width: 48%; }
td.bad { color: var(--bad); font-weight: 600; }
summary { margin-top: 10px; cursor: pointer; }
details { overflow-x: auto; }
.key { display: inline-block; width: 11px; height: 11px; margin-right: 7px; border-radius: 3px; background: var(--colour); }
.legend { display: flex; flex-wrap: wrap; gap: 0 16px; margin-bottom: 0; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(210px, 1fr)); }
.chart { padding: 16px 10px 42px 46px; }
svg { display: block; width: 100%; overflow: visible; }
.chart > svg { height: 160px; }
.gauge { height: 18px; background: var(--rule); }
section > .gauge { height: 26px; margin-top: 12px; }
.gauge line { stroke: var(--ink); stroke-width: 2; }
text { fill: var(--soft); font-size: 12px; text-anchor: middle; }
text.y { text-anchor: end; dominant-baseline: middle; }
rect { fill: var(--colour); }
polyline { fill: none; stroke: var(--colour); stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
.grid { stroke: var(--rule); }
.zero { stroke: var(--soft); }
.good { --colour: var(--good); } .bad { --colour: var(--bad); } .warn { --colour: var(--warn); }
.blue { --colour: var(--blue); } .sky { --colour: #7cc7f0; } .green { --colour: #009e73; }
.orange { --colour: #e69f00; } .pink { --colour: #cc79a7; } .grey { --colour: #8b95a1; }
@media (max-width: 760px) {
  main { grid-template-columns: minmax(0, 1fr); }
  header, section { padding: 14px; }
  table { font-size: 13px; }
  th, td { padding-left: 7px; }
  .spare { display: none; }
}
`);
