export const PAGE_STYLE = `
:root { color-scheme: light dark; --back: #fff; --panel: #f5f6f8; --text: #1c2128; --muted: #59636e; --line: #d3d9e0; --accent: #0b62d6;
  --native: #1a7f37; --bridged: #a86500; --kept: #cf222e; --added: #e2f8e6; --removed: #ffe9e7; }
@media (prefers-color-scheme: dark) { :root { --back: #11151a; --panel: #1a2028; --text: #e4e9ef; --muted: #98a3af; --line: #353e49; --accent: #6cb0ff;
  --native: #4ac26b; --bridged: #e3a83a; --kept: #ff7b72; --added: #14301e; --removed: #3b1b1d; } }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; padding: 16px 24px; background: var(--back); color: var(--text); font: 14px/1.45 system-ui, sans-serif; }
h1 { margin: 0; font-size: 20px; } h2 { margin: 0 0 8px; font-size: 16px; overflow-wrap: anywhere; }
button, input { font: inherit; color: inherit; } button { background: none; border: 0; cursor: pointer; text-align: left; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -1px; }
.muted, .advice { color: var(--muted); }
.native { --tint: var(--native); } .bridged, .warning { --tint: var(--bridged); } .kept { --tint: var(--kept); }
.module, .note { --tint: var(--accent); } .skipped, .other { --tint: var(--muted); }
header { display: flex; flex-wrap: wrap; gap: 8px 32px; align-items: center; justify-content: space-between; }
.totals { display: flex; flex-wrap: wrap; gap: 4px 20px; } .totals b { color: var(--tint); font-size: 22px; } .totals input { accent-color: var(--tint); }
a { margin-left: 12px; color: var(--accent); white-space: nowrap; } code { font: 12px ui-monospace, monospace; }
.notice { margin: 4px 0 0; overflow-wrap: anywhere; }
main { display: grid; grid-template-columns: minmax(240px, 340px) minmax(0, 1fr); grid-template-rows: minmax(0, 1fr); gap: 20px;
  height: max(420px, 100vh - 150px); margin-top: 12px; }
@media (max-width: 760px) { main { grid-template-columns: minmax(0, 1fr); grid-template-rows: 40vh auto; height: auto; } }
nav { display: flex; flex-direction: column; gap: 4px; min-height: 0; }
#filter, #cause { width: 100%; padding: 6px 8px; border: 1px solid var(--line); border-radius: 4px; background: var(--back); color: inherit; font: inherit; }
#files { position: relative; overflow: auto; } #detail { overflow: auto; }
#files button { display: flex; justify-content: space-between; gap: 8px; width: 100%; padding: 2px 8px; border-left: 3px solid var(--tint); font-size: 13px; }
#files .path { overflow-wrap: anywhere; } #files .muted { white-space: nowrap; }
#files button:hover, #files [aria-current=true] { background: var(--panel); } #files [aria-current=true] .path { font-weight: 600; }
body > section { margin-top: 16px; padding-top: 12px; border-top: 1px solid var(--line); overflow-x: auto; }
#graph text { fill: var(--text); font: 12px ui-monospace, monospace; white-space: pre; } #graph text.muted { fill: var(--muted); }
#graph .heading { fill: var(--muted); font: 600 13px system-ui, sans-serif; }
.edge { fill: none; stroke: var(--muted); opacity: .6; }
.node { cursor: pointer; } .node rect { fill: var(--panel); stroke: var(--tint); } .node:hover rect, .node.cause rect { stroke-width: 2; }
.node.more rect { fill: var(--back); stroke: var(--muted); stroke-dasharray: 3 3; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 6px 24px; margin: 0; } dt { font-weight: 600; } dd { margin: 0; overflow-wrap: anywhere; }
.badge { margin-right: 8px; padding: 1px 8px; border-radius: 10px; background: var(--tint); color: var(--back); font-size: 12px; }
.links { margin: 4px 0; } .link { padding: 0 6px; color: var(--tint); text-decoration: underline; }
.code { margin: 10px 0; border: 1px solid var(--line); border-radius: 6px; overflow: hidden; }
.row { display: flex; font: 12px/1.6 ui-monospace, monospace; } .added { background: var(--added); } .removed { background: var(--removed); }
.number { flex: 0 0 44px; padding-right: 8px; color: var(--muted); text-align: right; user-select: none; }
.text { white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 4; }
.finding { padding: 6px 12px; border-left: 4px solid var(--tint); background: var(--panel); } .finding strong { color: var(--tint); }
`;
