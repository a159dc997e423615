import type { Difference, ExercisedRoute, Verification } from '../../verify/results.js';
import type { DiffRow } from './diff.js';
import { counted, html, type Markup } from './markup.js';
import { badge, filterBox, type Overview, type Tone } from './overview.js';

const OPEN_AT_FIRST = 5;
const SIDES = { old: 'old', new: 'new', same: '', gap: '⋯' };

function toneOf({ matched, differed }: ExercisedRoute): Tone {
  return differed ? 'bad' : matched ? 'good' : 'idle';
}

export function verificationOverview(verification: Verification): Overview {
  const { matched, differed, differences, routes, skipped, warnings } = verification;
  const all = counted(matched + differed, 'answer');
  const idle = routes?.filter((route) => toneOf(route) === 'idle').length;
  const unsent = skipped.reduce((sum, { reason, count }) => sum + (reason === 'repeated' ? 0 : count), 0);
  const first = differences.slice(0, 3).map(({ request }) => html` <code>${request}</code> ·`);
  return {
    tone: differed ? 'bad' : warnings.length ? 'warn' : 'good',
    headline: differed
      ? `${differed.toLocaleString('en')} of ${all} ${differed === 1 ? 'differs' : 'differ'}`
      : `The new app gave the same ${all} as the old`,
    detail: `The same requests went to the PHP app (${verification.old}) and to its conversion (${verification.new}).`,
    shares: [
      {
        tone: 'good',
        count: matched,
        label: 'the same',
        meaning: 'Status, headers, cookies and page, apart from clocks and tokens.',
      },
      {
        tone: 'bad',
        count: differed,
        label: 'different',
        meaning: 'Explain or fix each one before its route is switched.',
      },
    ],
    points: [
      ...warnings.map((warning) => html`${badge('warn', 'warning')} ${warning}`),
      ...(differed ? [html`${badge('bad', 'first')} ${first} <a href="#differences">See the differences.</a>`] : []),
      routes
        ? html`${badge(idle ? 'warn' : 'good', `${routes.length - idle!} of ${counted(routes.length, 'route')}`)} were exercised. ${idle! > 0 && html`This run says nothing of <a href="#coverage">the other ${idle}</a>.`}`
        : html`${badge('idle', 'routes')} Run with <code>--project</code> to see which were never exercised.`,
      ...(unsent
        ? [
            html`${badge('idle', `${unsent.toLocaleString('en')} skipped`)} requests, links or lines. <a href="#scope">See why.</a>`,
          ]
        : []),
    ],
  };
}

function diffRow({ side, text: [before, middle, after] }: DiffRow): Markup {
  return html`<tr class="${side}"><th>${SIDES[side]}</th><td>${[before, middle && html`<mark>${middle}</mark>`, after]}</td></tr>`;
}

function differenceBlock({ request, parts, unsteady }: Difference, position: number): Markup {
  const diffs = parts.map(
    ({ part, rows }) =>
      rows.length > 0 &&
      html`${parts.length > 1 && html`<h3>${part}</h3>`}<table class="diff">${rows.map(diffRow)}</table>`,
  );
  return html`<details ${position < OPEN_AT_FIRST && 'open'}>
    <summary><code>${request}</code> ${parts.map(({ part }) => html`${badge('bad', part)} `)}</summary>
    ${unsteady && html`<p>The old app's own answers differ here too, in a way that could not be learned. See <code>--mask</code>.</p>`}
    ${diffs}
  </details>`;
}

export function differencesSection({ differences, differed }: Verification): Markup {
  if (!differed) return html`<p>There are none.</p>`;
  return html`<p>{site} is each app's own address. {hidden-1} is a password, key or cookie; each value has its own number.${differed > differences.length && ` The first ${differences.length} are listed.`}</p>
    ${filterBox('differences')}
    <div data-filtered>${differences.map(differenceBlock)}</div>`;
}

export function coverageSection(routes: readonly ExercisedRoute[]): Markup {
  const states = { bad: 'differs', idle: 'never exercised', good: 'same', warn: '' };
  const order = Object.keys(states);
  const rows = routes
    .toSorted((a, b) => order.indexOf(toneOf(a)) - order.indexOf(toneOf(b)))
    .map(
      (route) => html`<tr>
        <td>${badge(toneOf(route), states[toneOf(route)])}</td>
        <td>${route.verb === '*' ? 'any' : route.verb}</td>
        <td><code>${route.pattern}</code></td>
        <td><code>${route.handler}</code></td>
        <td>${route.matched + route.differed || ''}</td>
      </tr>`,
    );
  return html`${filterBox('routes')}
    <table class="list"><thead><tr><th>Result</th><th>Verb</th><th>URL</th><th>Handler</th><th>Requests</th></tr></thead><tbody data-filtered>${rows}</tbody></table>`;
}

export function scopeSection({ masks, skipped, statuses }: Verification): Markup {
  const masked = masks.map(
    ({ text, count, example }) => html`<tr><td>${text}</td><td>${count}</td><td><code>${example}</code></td></tr>`,
  );
  const unsent = skipped.map(
    ({ count, text, examples }) =>
      html`<details><summary><b>${count.toLocaleString('en')}</b> ${text}</summary><ul>${examples.map((one) => html`<li><code>${one}</code></li>`)}</ul></details>`,
  );
  return html`<p>The old app gave ${Object.entries(statuses)
    .map(([status, count]) => `${count} × ${status}`)
    .join(', ')}.</p>
    <table class="list"><thead><tr><th>Masked</th><th>Times</th><th>First in</th></tr></thead><tbody>${masked}</tbody></table>
    ${unsent.length > 0 && html`<h3>Skipped</h3>`}${unsent}`;
}
