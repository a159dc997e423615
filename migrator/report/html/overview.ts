// The first screen: one sentence, one bar, and what to do about it.
import { html, type Markup } from './markup.js';

export type Tone = 'good' | 'warn' | 'bad' | 'idle';

export interface Overview {
  tone: Tone;
  headline: string;
  detail: string;
  shares: { tone: Tone; count: number; label: string; meaning: string }[];
  points: Markup[];
}

export function badge(tone: Tone, text: string): Markup {
  return html`<span class="badge ${tone}">${text}</span>`;
}

/** Hides the rows of its section that lack the words typed. */
export function filterBox(what: string): Markup {
  return html`<input type="search" data-filter placeholder="Filter ${what}" aria-label="Filter ${what}" />`;
}

function bar(shares: Overview['shares']): Markup {
  let total = 0;
  const parts = shares.map(
    ({ tone, count }) => html`<rect class="${tone}" x="${(total += count) - count}" width="${count}" height="1" />`,
  );
  return html`<svg class="bar" viewBox="0 0 ${total || 1} 1" preserveAspectRatio="none" aria-hidden="true">${parts}</svg>`;
}

export function overviewOf({ tone, headline, detail, shares, points }: Overview): Markup {
  const tiles = shares.map(
    (share) =>
      html`<div class="tile ${share.count ? share.tone : 'idle'}"><b>${share.count.toLocaleString('en')}</b> ${share.label}<p>${share.meaning}</p></div>`,
  );
  return html`<h1 class="${tone}">${headline}</h1>
    <p class="lead">${detail}</p>
    ${bar(shares)}
    <div class="tiles">${tiles}</div>
    <ul class="points">${points.map((point) => html`<li>${point}</li>`)}</ul>`;
}
