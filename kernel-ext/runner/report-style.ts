export const reportStyle = `
:root { color-scheme: light; --ink: #1f2933; --faint: #616e7c; --rule: #dde2e7; --accent: #1b6b67; }
body { margin: 0; background: #fff; color: var(--ink); font: 16px/1.6 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
main { max-width: 60rem; margin: 0 auto; padding: 1rem 1.5rem 4rem; overflow-wrap: break-word; }
header { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 2rem; padding-bottom: .6rem;
  border-bottom: 3px solid var(--accent); color: var(--faint); font-size: .85rem; }
header label { cursor: pointer; user-select: none; accent-color: var(--accent); }
body:has(#show-code:checked) .fold { display: none; }
body:has(#show-code:not(:checked)) :is(.cell:not(.failed, :has(> .fold[open])) > .code, .answer .silent) { display: none; }
.fold { color: var(--faint); font-size: .75rem; }
.fold summary { width: fit-content; cursor: pointer; }
.answer .prose h1 { margin: .7rem 0 0; font-size: 1.5rem; }
.answer .cell, .answer .output { margin: .3rem 0; }
nav { margin-top: 1rem; font-size: .87rem; }
nav ul { display: inline; margin: 0; padding: 0; }
nav li { display: inline-block; margin-left: 1rem; }
.section { margin-top: .8rem; padding-top: .6rem; border-top: 1px solid var(--rule); }
.section.prose summary > * { display: inline; margin: 0; border: 0; color: var(--ink); font-size: 1.1rem; }
/* It keeps its width, so that its figures are laid out for when it is opened or printed. */
@media screen { .section:not([open]) + .folded { height: 0; overflow: clip; visibility: hidden; contain: strict; } }
a { color: var(--accent); }
img { max-width: 100%; }
pre, code { font-family: ui-monospace, "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace; }
.prose h1 { margin: 1.6rem 0 .8rem; font-size: 2rem; line-height: 1.2; }
.prose h2 { margin: 2rem 0 .6rem; padding-bottom: .25rem; border-bottom: 1px solid var(--rule); font-size: 1.35rem; }
.prose h3 { margin: 1.8rem 0 .4rem; font-size: 1.1rem; }
.prose p, .prose li { max-width: 48rem; }
.prose code { padding: .1em .3em; border-radius: 4px; background: #f0f3f5; font-size: .87em; }
.prose blockquote { margin: 1rem 0; padding-left: 1rem; border-left: 3px solid var(--rule); color: var(--faint); }
.prose table { display: block; overflow-x: auto; margin: 1rem 0; border-collapse: collapse; font-size: .93rem; }
.prose th, .prose td { padding: .3rem .9rem .3rem 0; border-bottom: 1px solid var(--rule); vertical-align: top; }
.prose th:not([align]) { text-align: left; }
.prose summary { color: var(--accent); font-weight: 600; cursor: pointer; }
.cell { margin: 1rem 0; }
.skipped { opacity: .55; }
.code { margin: 0; padding: .7rem 1rem; border: 1px solid var(--rule); border-radius: 6px; background: #f7f9fa;
  font-size: .82rem; line-height: 1.5; white-space: pre-wrap; overflow-wrap: anywhere; }
.code .keyword { color: #8a3ab0; }
.code .string { color: #1a7040; }
.code .number { color: #a8500a; }
.code .call { color: #1a5fb4; }
.code .comment { color: var(--faint); font-style: italic; }
.output { margin: .7rem 0; overflow-x: auto; }
.output .standin.standin thead th { white-space: normal; vertical-align: bottom; }
pre.output { padding: 0 1rem; font-size: .82rem; line-height: 1.45; }
.output.warning, .output.error, .notice { padding: .6rem 1rem; border-left: 4px solid; white-space: pre-wrap; }
.warning { border-color: #d99a00 !important; background: #fff8e5; }
.error { border-color: #c0392b !important; background: #fdf0ee; }
.notice { margin: 1rem 0; overflow-wrap: anywhere; font-size: .93rem; }
.output .standin.standin thead th { white-space: normal; vertical-align: bottom; }
@media screen and (max-width: 520px) {
  main { padding-inline: .75rem; }
  .prose h1 { font-size: 1.5rem; }
  pre.output { padding-inline: 0; white-space: pre-wrap; }
  /* The figures of the answer stack up here, and would push its words off the screen. */
  .answer .cell { display: flex; flex-direction: column; }
  .answer .output:has(> .standin-figure) { order: 1; }
  .output .standin.standin :is(th, td) { padding-inline: 4px; font-size: 11px; }
  .output .standin.standin tbody th { white-space: normal; }
  /* A table that is still too wide scrolls by itself, and a shadow shows that it goes on. */
  .output .standin.standin table { display: block; overflow-x: auto; background: linear-gradient(to left, #fff 50%, #fff0) right / 32px 100% no-repeat local,
    linear-gradient(to left, #0004, #0000) right / 14px 100% no-repeat; }
}
@page { margin: 12mm; }
@media print {
  :root { font-size: 13px; print-color-adjust: exact; }
  body { font-size: 1rem; }
  main { max-width: none; padding: 0; }
  header label, nav, .fold, .modebar-container { display: none !important; }
  .section summary { list-style: none; }
  h1, h2, h3, .section, .prose:has(+ .cell), .standin .title, .standin .heading { break-after: avoid; }
  .section, tr, img, .code, .standin table, .standin-figure { break-inside: avoid; }
  /* Paper does not scroll, so what is too wide must wrap. */
  .output, .output .standin.standin, .output .standin.standin div, .prose table { overflow: visible; }
  pre.output { white-space: pre-wrap; overflow-wrap: anywhere; }
  .output .standin.standin :is(th, td) { padding-inline: 4px; font-size: 10.5px; white-space: normal; }
  .output .standin.standin :not(.rows) > table:has(th:nth-child(14)) :is(th, td) { padding-inline: 2px; font-size: 8px; overflow-wrap: anywhere; }
  /* In pixels, the room that both A4 and Letter leave. */
  .standin-figure { --fit: min(.8, 700 / var(--width), 880 / var(--height)); height: calc(var(--fit) * var(--height) * 1px) !important; contain: strict; }
  .standin-figure > div { zoom: var(--fit); transform: none !important; }
}
`;
