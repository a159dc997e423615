// What runs in the reader's browser: the filters, and the side-by-side view. It only ever sets `textContent`.

export const SCRIPT = String.raw`
const has = (text, words) => words.toLowerCase().split(/\s+/).every((word) => text.toLowerCase().includes(word));
for (const box of document.querySelectorAll('[data-filter]')) {
  const rows = [...box.parentNode.querySelector('[data-filtered]').children];
  box.addEventListener('input', () => rows.forEach((row) => (row.hidden = !has(row.textContent, box.value))));
}

const picker = document.getElementById('file');
let sources;

async function unpack() {
  const packed = JSON.parse(document.getElementById('facts').textContent).sources;
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

// A function starts at the comment above it.
function startOf(lines, at) {
  while (at > 0 && /^\s*(\/\/|\/?\*|#)/.test(lines[at - 1])) at--;
  return at;
}

// The lines at which both files begin the same function, so that each stands beside its translation.
function meetings(php, ts) {
  const found = [[0, 0]];
  let next = 0;
  php.forEach((line, at) => {
    const name = /^[\w\s]*function\s+&?(\w+)\s*\(/i.exec(line)?.[1];
    if (!name) return;
    const head = new RegExp('^(?:  |export )(?:[a-z]+\\*? )*\\*?' + name + '[$_]?\\(');
    const other = ts.findIndex((text, position) => position >= next && head.test(text));
    if (other < 0) return;
    found.push([startOf(php, at), startOf(ts, other)]);
    next = other + 1;
  });
  return found;
}

function add(parent, tag, text) {
  return parent.appendChild(Object.assign(document.createElement(tag), text === undefined ? {} : { textContent: text }));
}

async function show(line) {
  const pair = (await (sources ??= unpack()))[picker.value];
  if (!pair) return;
  const files = pair.map((text) => text.split(/\r\n?|\n/));
  const table = document.createElement('table');
  const heading = add(table, 'tr');
  for (const language of ['PHP', 'TypeScript']) add(heading, 'th', language);
  meetings(...files).forEach((starts, position, all) => {
    const row = add(table, 'tr');
    files.forEach((lines, side) => {
      const cell = add(row, 'td');
      for (let at = starts[side]; at < (all[position + 1]?.[side] ?? lines.length); at++) {
        const shown = add(cell, 'div', lines[at]);
        shown.dataset.number = at + 1;
        if (side === 0 && at + 1 === line) shown.className = 'chosen';
      }
    });
  });
  const frame = document.getElementById('code');
  frame.replaceChildren(table);
  frame.scrollTop = 0;
  const chosen = table.querySelector('.chosen');
  if (chosen) frame.scrollTop = chosen.getBoundingClientRect().top - frame.getBoundingClientRect().top - 120;
}

if (picker) {
  picker.addEventListener('change', () => show());
  document.getElementById('file-filter').addEventListener('input', ({ target }) => {
    for (const option of picker.options) option.hidden = !has(option.text, target.value);
    const first = [...picker.options].find((option) => !option.hidden);
    if (first && picker.selectedOptions[0].hidden) show(void (first.selected = true));
  });
  document.addEventListener('click', ({ target }) => {
    const link = target.closest('[data-file]');
    if (!link) return;
    picker.value = link.dataset.file;
    show(Number(link.dataset.line));
  });
  // A large app's source is unpacked only for a reader who comes to it.
  new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && !sources && show()).observe(picker);
}
`;
