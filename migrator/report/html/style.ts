export const STYLE = `
:root { color-scheme: light dark; --ink: #1c2430; --soft: #5b6675; --line: #dde2e8; --paper: #fff; --shade: #f5f7f9; --link: #1558b0; }
.good { --tone: #17753d; } .warn { --tone: #9a6200; } .bad, .old { --tone: #b9281f; } .idle { --tone: #5b6675; } .new { --tone: #17753d; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e4e8ee; --soft: #9aa5b4; --line: #333c49; --paper: #14181e; --shade: #1c222b; --link: #82b4f7; }
  .good, .new { --tone: #5cc885; } .warn { --tone: #e5b04e; } .bad, .old { --tone: #f3857d; } .idle { --tone: #9aa5b4; }
}
* { box-sizing: border-box; }
html { scroll-padding-top: 4rem; }
body { margin: 0; font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); }
nav { position: sticky; top: 0; z-index: 2; display: flex; gap: 1.4rem; padding: .7rem max(1.5rem, 50% - 41.5rem); overflow-x: auto; white-space: nowrap; background: var(--paper); border-bottom: 1px solid var(--line); }
nav b { margin-right: auto; } nav a { color: var(--soft); text-decoration: none; } nav a:hover { color: var(--link); }
main { max-width: 86rem; margin: auto; padding: 0 1.5rem 5rem; }
section { margin-top: 3rem; }
a { color: var(--link); }
h1 { margin: 2.2rem 0 .2rem; font-size: 2.2rem; line-height: 1.2; color: var(--tone); }
h2 { margin: 0 0 .5rem; font-size: 1.35rem; } h3 { margin: .9rem 0 .3rem; font-size: .9rem; color: var(--soft); }
.lead { margin: 0 0 1.3rem; font-size: 1.1rem; } .lead, .soft, section > p, .tile p { color: var(--soft); }
code, pre, .diff td, #code td { font: 12.5px/1.5 ui-monospace, Menlo, Consolas, monospace; overflow-wrap: anywhere; tab-size: 4; }
pre { margin: .3rem 0 .8rem; padding: .5rem .7rem; overflow-x: auto; background: var(--shade); border-radius: 6px; }
.bar { display: block; width: 100%; height: 14px; border-radius: 7px; background: var(--line); } rect { fill: var(--tone); }
.tiles { display: flex; flex-wrap: wrap; gap: 1rem; margin: 1.2rem 0; }
.tile { flex: 1 1 14rem; padding: .8rem 1rem; font-size: 1.1rem; background: var(--shade); border-radius: 8px; }
.tile b { font-size: 2rem; color: var(--tone); } .tile p { margin: 0; font-size: .9rem; }
.points { padding: 0; list-style: none; } .points li { margin: .55rem 0; overflow-wrap: anywhere; }
.badge { padding: .1rem .55rem; font-size: .8rem; font-weight: 600; white-space: nowrap; color: var(--tone); background: color-mix(in srgb, var(--tone) 13%, transparent); border-radius: 1rem; }
table { width: 100%; border-collapse: collapse; } th, td { text-align: left; vertical-align: top; }
.facts { width: auto; } .facts th { padding: .15rem 2rem .15rem 0; font-weight: 400; color: var(--soft); }
.list { display: block; max-height: 70vh; overflow: auto; } .list :is(th, td) { padding: .35rem .9rem .35rem 0; border-bottom: 1px solid var(--line); }
.list th { position: sticky; top: 0; font-size: .85rem; color: var(--soft); background: var(--paper); } .list td:last-child { width: 36%; font-size: .9rem; }
input, select { margin-bottom: .6rem; padding: .4rem .6rem; font: inherit; color: inherit; background: var(--paper); border: 1px solid var(--line); border-radius: 6px; }
.picker { display: flex; gap: .6rem; } .picker select { flex: 1; min-width: 0; }
details { padding: .5rem 0; border-bottom: 1px solid var(--line); } summary { cursor: pointer; } details ul { padding-left: 1.2rem; }
.diff, #code table { table-layout: fixed; background: var(--shade); } .diff td, #code td { padding: 0 .5rem; white-space: pre-wrap; }
.diff { margin-top: .4rem; } .diff th { width: 3rem; padding: 0 .5rem; font-size: .8rem; color: var(--tone, var(--soft)); } .gap td { color: var(--soft); font-style: italic; }
.diff :is(.old, .new) { background: color-mix(in srgb, var(--tone) 9%, transparent); }
mark { color: inherit; background: color-mix(in srgb, var(--tone) 30%, transparent); }
#code { height: 72vh; overflow: auto; border: 1px solid var(--line); border-radius: 6px; }
#code th { position: sticky; top: 0; z-index: 1; padding: .3rem .6rem; background: var(--paper); } #code td { padding: .3rem 0; border-top: 1px solid var(--line); }
#code td + td { border-left: 1px solid var(--line); } #code div { position: relative; min-height: 1.5em; padding: 0 .5rem 0 3.6rem; }
#code div::before { content: attr(data-number); position: absolute; left: 0; width: 2.9rem; text-align: right; color: var(--soft); }
#code .chosen { background: color-mix(in srgb, #e5b04e 35%, transparent); }
@media print { nav, input, #source { display: none; } .list { max-height: none; } }
`;
