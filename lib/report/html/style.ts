export const STYLE = `
:root { color-scheme: light dark; --line: #8885; --dim: light-dark(#5c6370, #9aa3b0);
  --bad: light-dark(#b3261e, #ff9c94); --tint: light-dark(#e8f0fe, #23334d); }
body { margin: 0; height: 100vh; font: 14px/1.5 system-ui, sans-serif; display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) minmax(18rem, 30%); }
header { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: .5rem 1rem; align-items: center;
  padding: .75rem 1rem; border-bottom: 1px solid var(--line); }
header select, header input, header button { font: inherit; padding: .25rem .5rem; max-width: 100%; }
#search { flex: 1 1 14rem; }
#summary { flex-basis: 100%; margin: 0; color: var(--dim); }
#missing { flex-basis: 100%; margin: 0; max-height: 30vh; overflow: auto; color: var(--bad); }
main, aside { overflow: auto; padding: .75rem 1rem; }
aside { border-left: 1px solid var(--line); overflow-wrap: anywhere; }
aside h2 { font-size: 1rem; margin: 0 0 .5rem; }
aside ol { padding-left: 1.5rem; }
aside li { margin-bottom: .6rem; }
main ul { list-style: none; margin: 0; padding: 0; }
main ul ul { margin-left: .6rem; padding-left: .6rem; border-left: 1px solid var(--line); }
.row { white-space: nowrap; border-radius: 4px; }
.row:hover, .row:has(.name:focus) { background: var(--tint); }
.row button { font: inherit; color: inherit; background: none; border: 0; padding: 0; cursor: pointer; }
.row .toggle { display: inline-block; width: 1.25rem; text-align: center; color: var(--dim); }
.row span { margin-left: .5rem; }
.row span.toggle { margin: 0; }
.version { font-weight: 600; }
.scope, .remarks, .path, .duplicate > .row { color: var(--dim); }
.lost > .row, .lost > .row .remarks, aside .lost b, .badge { color: var(--bad); }
.lost > .row .version { text-decoration: line-through; }
.badge { border: 1px solid; border-radius: 1rem; padding: 0 .45rem; font-size: 12px; }
@media (max-width: 50rem) {
  body { grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr); }
  aside { border-left: 0; border-top: 1px solid var(--line); max-height: 30vh; }
}
`;
