import type { ConversionFacts, ReportedFinding, ReportedRoute } from './conversion-facts.js';
import { counted, html, type Markup } from './markup.js';
import { badge, filterBox, type Overview, type Tone } from './overview.js';

const TONES = { blocking: 'bad', difference: 'warn', note: 'idle' } as const;
const STATES = { bad: 'blocked', warn: 'check', good: 'ready', idle: 'ready' };
const MOST_CAUSES = 3;
const CAUSES_IN_A_ROW = 2;
const MOST_FRAMES = 30;
const MOST_OF_A_KIND = 500;

const positions = new WeakMap<readonly string[], Map<string, number>>();

function toneOf({ findings }: ConversionFacts, route: ReportedRoute): Tone {
  const severities = route.findings.map((position) => findings[position].severity);
  return severities.includes('blocking') ? 'bad' : severities.length ? 'warn' : 'good';
}

function place(
  { files }: ConversionFacts,
  file: string,
  line: number,
  label: string = line ? `${file}:${line}` : file,
): Markup {
  if (!positions.has(files)) positions.set(files, new Map(files.map((one, at) => [one, at])));
  const position = positions.get(files)!.get(file);
  return position === undefined
    ? html`<code>${label}</code>`
    : html`<a href="#source" data-file="${position}" data-line="${line}"><code>${label}</code></a>`;
}

function withCode(remedy: string): Markup[] {
  return remedy.split('`').map((piece, at) => (at % 2 ? html`<code>${piece}</code>` : html`${piece}`));
}

/** The findings that hold up most routes, one of a kind for each file. */
function mainCauses(facts: ConversionFacts): Markup[] {
  const byCause = new Map<string, { one: ReportedFinding; routes: Set<ReportedRoute> }>();
  for (const route of facts.routes) {
    for (const one of route.findings.map((position) => facts.findings[position])) {
      const cause = `${one.code} ${one.file}`;
      if (!byCause.has(cause)) byCause.set(cause, { one, routes: new Set() });
      byCause.get(cause)!.routes.add(route);
    }
  }
  const weight = (one: ReportedFinding): number => Number(one.severity === 'blocking');
  return [...byCause.values()]
    .sort((a, b) => weight(b.one) - weight(a.one) || b.routes.size - a.routes.size)
    .slice(0, MOST_CAUSES)
    .map(
      ({ one, routes }) =>
        html`${badge(TONES[one.severity], counted(routes.size, 'route'))} ${place(facts, one.file, one.line)}: ${one.message} <span class="soft">${withCode(one.remedy)}</span>`,
    );
}

export function conversionOverview(facts: ConversionFacts): Overview {
  const { routes, findings, converted, lines } = facts;
  const count = (tone: Tone): number => routes.filter((route) => toneOf(facts, route) === tone).length;
  const tied = new Set(routes.flatMap((route) => route.findings));
  const loose = findings.filter(
    ({ severity, reachable }, position) => severity !== 'note' && reachable && !tied.has(position),
  );
  const [ready, blocked] = [count('good'), count('bad')];
  const all = counted(routes.length, 'route');
  return {
    tone: blocked > ready ? 'bad' : ready < routes.length || loose.length || !routes.length ? 'warn' : 'good',
    headline: !routes.length
      ? 'Converted, but no route could be read from the source'
      : ready === routes.length
        ? `All ${all} are ready to try`
        : `${ready} of ${all} are ready to try`,
    detail: `${counted(lines, 'line')} of PHP in ${counted(converted, 'file')} became TypeScript.`,
    shares: [
      { tone: 'good', count: ready, label: 'ready', meaning: 'No known problem is on their way.' },
      { tone: 'warn', count: count('warn'), label: 'to check', meaning: 'They run, and may answer differently.' },
      { tone: 'bad', count: blocked, label: 'blocked', meaning: 'They can reach a line that fails if it runs.' },
    ],
    points: [
      ...mainCauses(facts),
      ...(loose.length
        ? [
            html`${badge('warn', counted(loose.length, 'finding'))} in shared code or settings may affect any route. <a href="#findings">See the findings.</a>`,
          ]
        : []),
      html`${badge('idle', 'next')} This is read from the source; nothing has run yet. <code>reignite verify</code> compares the two apps' answers.`,
    ],
  };
}

export function detectedSection({ detected }: ConversionFacts): Markup {
  return html`<table class="facts">${detected.map(([what, value]) => html`<tr><th>${what}</th><td>${value}</td></tr>`)}</table>`;
}

export function routesSection(facts: ConversionFacts): Markup {
  const order = ['bad', 'warn', 'good'];
  const toned = facts.routes.map((route) => ({ route, tone: toneOf(facts, route) }));
  const rows = toned
    .sort((a, b) => order.indexOf(a.tone) - order.indexOf(b.tone))
    .map(({ route: { verb, pattern, handler, automatic, file, line, findings }, tone }) => {
      const causes = findings.slice(0, CAUSES_IN_A_ROW).map((position) => facts.findings[position]);
      const more = findings.length - causes.length;
      return html`<tr>
        <td>${badge(tone, STATES[tone])}</td>
        <td>${verb === '*' ? 'any' : verb}</td>
        <td><code>${pattern}</code>${automatic && html` <span class="soft">automatic</span>`}</td>
        <td>${place(facts, file ?? '', line ?? 0, handler)}</td>
        <td>${causes.map((one) => html`<div>${one.message} ${place(facts, one.file, one.line, `${one.file.split('/').at(-1)}:${one.line}`)}</div>`)}${more > 0 && html`<div class="soft">and ${more} more</div>`}</td>
      </tr>`;
    });
  return html`<p>Routes that the app computes as it runs are not here: <code>reignite routes</code> lists those too. An automatic route answers only because its method is public.</p>
    ${filterBox('routes')}
    <table class="list"><thead><tr><th>State</th><th>Verb</th><th>URL</th><th>Handler</th><th>What is in the way</th></tr></thead><tbody data-filtered>${rows}</tbody></table>`;
}

export function findingsSection(facts: ConversionFacts): Markup {
  const groups = new Map<string, ReportedFinding[]>();
  for (const one of facts.findings) {
    const key = `${one.code} ${one.reachable}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(one);
  }
  const blocks = [...groups.values()].map((own) => {
    const { code, severity, remedy, reachable } = own[0];
    const entries = own
      .slice(0, MOST_OF_A_KIND)
      .map(
        ({ file, line, message, frame }, position) =>
          html`<li>${place(facts, file, line)} ${message}${position < MOST_FRAMES && frame && html`<pre>${frame}</pre>`}</li>`,
      );
    return html`<details>
      <summary>${badge(reachable ? TONES[severity] : 'idle', severity)} <b>${code}</b> <span class="soft">${counted(own.length, 'place')}${!reachable && ', reached by no route'}</span></summary>
      <p>${withCode(remedy)}</p>
      <ul>${entries}${own.length > entries.length && html`<li>The other ${own.length - entries.length} are in FINDINGS.md.</li>`}</ul>
    </details>`;
  });
  if (!blocks.length) return html`<p>There are none.</p>`;
  return html`<p>A <b>blocking</b> line throws an error if it runs, and the rest of the app works. A <b>difference</b> runs, and may answer differently.</p>${blocks}`;
}

export function sourceSection({ files, omitted }: ConversionFacts): Markup {
  const first = Math.max(
    0,
    files.findIndex((file) => /controllers\//i.test(file)),
  );
  return html`<p>An ellipsis stands for a password or key. Left out: ${counted(omitted.settings, 'settings file')}, which may hold them, and ${counted(omitted.libraries, 'file')} of libraries or of great size.</p>
    <div class="picker">
      <input type="search" id="file-filter" placeholder="Filter files" aria-label="Filter files" />
      <select id="file" aria-label="File">${files.map((file, position) => html`<option value="${position}" ${position === first && 'selected'}>${file}</option>`)}</select>
    </div>
    <div id="code"><noscript>This part needs JavaScript.</noscript></div>`;
}
