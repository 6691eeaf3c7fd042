/**
 * A step's bar is written as wide as its milliseconds, and is scaled here, since the slowest is known only at the end.
 */
export function reportStyle(slowest: number): string {
  return `
:root { color-scheme: light dark; --page: #fff; --side: #f6f7f9; --line: #dfe3e9; --text: #1c2129; --dim: #5d6675;
  --accent: #0b7a6c; --passed: #17753c; --failed: #bf2f2c; --skipped: #8a5a00 }
@media (prefers-color-scheme: dark) {
  :root { --page: #16181d; --side: #1e2128; --line: #2a2e37; --text: #e3e6ec; --dim: #9199a8;
    --accent: #4cc2b0; --passed: #5fd08a; --failed: #f2807e; --skipped: #e8b75a }
}
* { box-sizing: border-box }
body { max-width: 1120px; margin: 0 auto; padding: 28px 24px 64px; background: var(--page); color: var(--text);
  font: 13px/1.5 Inter, system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 2px 0 16px; font-size: 22px }
h2 { margin: 32px 0 10px; font-size: 15px }
h1, h2, b { font-weight: 600 }
p { margin: 0 }
a { color: inherit; text-decoration: none }
a:hover, summary:hover { background: var(--side) }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px }
samp { font: inherit }
pre { margin: 0; font: 12px/1.6 'JetBrains Mono', ui-monospace, Consolas, monospace; white-space: pre-wrap }
header > p, figcaption, th, small, .time, .facts { color: var(--dim); font-size: 12px; font-weight: 400 }
header > p b { color: var(--accent) }
.passed { --outcome: var(--passed) }
.failed { --outcome: var(--failed) }
.skipped { --outcome: var(--skipped) }
.outcome, .totals b { color: var(--outcome) }
.totals { display: flex; flex-wrap: wrap; gap: 8px }
.totals > *, figure, .folder, .failure { border: 1px solid var(--line); border-radius: 8px }
.totals > * { flex: 1 1 120px; padding: 10px 14px }
.totals b { display: block; font-size: 20px }
figure { margin: 8px 0 0; padding: 10px 14px }
figcaption { display: flex; justify-content: space-between; gap: 16px }
figure svg { display: block; width: 100%; height: 64px; margin-top: 8px }
rect { fill: var(--accent) }
rect.failed, .failed .bar rect { fill: var(--failed) }
.bar { flex: none; width: 80px; height: 6px }
.bar rect { transform: scaleX(${(80 / (slowest || 1)).toPrecision(4)}) }
.folder, .failure { margin-bottom: 8px; overflow: hidden }
.folder > summary, .failure > summary { background: var(--side) }
.folder > :not(summary) { border-top: 1px solid var(--line); content-visibility: auto; contain-intrinsic-size: auto 33px }
.row { display: flex; align-items: center; gap: 10px; padding: 6px 12px }
.row::before { content: ''; flex: none; width: 10px; color: var(--dim) }
summary { cursor: pointer }
summary.row::before { content: '▸' }
[open] > summary.row::before { content: '▾' }
a.row::before { content: '↑' }
.row .outcome { flex: none; min-width: 52px; font-size: 12px }
.name { flex: 1 }
.name small { margin-left: 8px }
.time { flex: none; width: 60px; text-align: right; font-variant-numeric: tabular-nums }
.body { display: grid; grid-template-columns: minmax(0, 1fr); gap: 10px; padding: 8px 12px 12px 32px }
.warnings { margin: 8px 0; padding: 0 0 0 10px; border-left: 2px solid var(--skipped); list-style: none; overflow-wrap: anywhere }
.notes { display: grid; gap: 10px; padding: 10px 12px }
main > .notes { padding: 16px 0 0 }
.note { padding-left: 10px; border-left: 2px solid var(--line); white-space: pre-wrap }
.note small { display: block }
.error { padding-left: 10px; border-left: 2px solid var(--failed); white-space: pre-wrap }
table { width: 100%; border-collapse: collapse; table-layout: fixed }
th, td { padding: 5px 12px 5px 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top }
th:first-child { width: 64px }
th:nth-child(2) { width: 24% }
td.outcome { font-size: 12px }
td pre, .transcript pre { max-height: 420px; overflow: auto }
mark { border-radius: 2px; background: color-mix(in srgb, var(--failed) 28%, transparent); color: inherit }
.transcript pre { margin-top: 4px; padding: 8px 10px; border-radius: 6px; background: var(--side) }
.failure:target { border-color: var(--accent) }
`;
}
