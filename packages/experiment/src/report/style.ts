export const STYLE = `
:root { color-scheme: light; --soft: #5c6370; --rule: #dfe2e7; }
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff; max-width: 1000px; margin: 0 auto; padding: 32px 20px 64px; }
header > p { color: var(--soft); margin: 0; overflow-wrap: anywhere; }
h1 { font-size: 30px; line-height: 1.2; margin: 6px 0 16px; }
h2 { font-size: 22px; margin: 48px 0 0; padding-bottom: 6px; border-bottom: 2px solid #1b1f24; }
h3 { font-size: 16px; margin: 28px 0 6px; }
header ul { margin: 0 0 12px; padding: 12px 20px 12px 34px; background: #f4f6f8; border-left: 4px solid #1b1f24; overflow-wrap: anywhere; }
header ul.cautions { background: #fff7e6; border-color: #e69f00; }
li + li { margin-top: 4px; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 8px; text-align: right; white-space: nowrap; border-bottom: 1px solid var(--rule); }
thead th { border-bottom-color: #1b1f24; white-space: normal; vertical-align: bottom; }
tbody th { font-weight: normal; }
tr > :first-child { text-align: left; }
:is(.settings, .prose) :is(td, th) { text-align: left; }
:is(.settings, .prose) td { white-space: normal; overflow-wrap: anywhere; }
tr.subject { background: #fdf3ec; }
.paper { color: var(--soft); font-style: italic; }
.note, figcaption { color: var(--soft); font-size: 13.5px; margin: 8px 0 0; }
figure { margin: 0; min-width: 0; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 400px), 1fr)); gap: 0 20px; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 18px; font-size: 14px; margin: 16px 0 0; }
.legend i { display: inline-block; width: 16px; height: 4px; margin-right: 6px; vertical-align: middle; }
details { margin-top: 20px; }
summary { cursor: pointer; color: #0072b2; }
.narrow { display: none; }
@media (max-width: 700px) {
  h1 { font-size: 22px; }
  body { padding: 16px 12px; }
  svg[width="1000"] { min-width: 760px; }
  .wide { display: none; }
  .narrow { display: block; }
  tr > :first-child { position: sticky; left: 0; background: inherit; white-space: normal; }
  tr { background: #fff; }
}
@media print { figure, table { break-inside: avoid; } }
`;
