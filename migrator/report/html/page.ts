// The report as one file. It names nothing outside itself, and its policy lets only its own style and script apply.
import { hash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Verification } from '../../verify/results.js';
import type { ConversionFacts } from './conversion-facts.js';
import {
  conversionOverview,
  detectedSection,
  findingsSection,
  routesSection,
  sourceSection,
} from './conversion-sections.js';
import { html, type Markup } from './markup.js';
import { overviewOf } from './overview.js';
import { SCRIPT } from './script.js';
import { STYLE } from './style.js';
import { coverageSection, differencesSection, scopeSection, verificationOverview } from './verification-sections.js';

/** No file whose name starts with `reignite.` is served. */
export const REPORT_FILE = 'reignite.report.html';

const FACTS_TAG = '<script type="application/json" id="facts">';

type Section = [id: string, title: string, content: Markup];

/** At least one of the two. */
export interface ReportContents {
  conversion?: ConversionFacts;
  verification?: Verification;
}

function sectionsOf({ conversion, verification }: ReportContents): Section[] {
  const sections: (Section | undefined)[] = [
    verification && ['differences', 'Differences', differencesSection(verification)],
    verification?.routes && ['coverage', 'Routes exercised', coverageSection(verification.routes)],
    verification && ['scope', 'Masked and skipped', scopeSection(verification)],
    conversion && ['detected', 'Detected', detectedSection(conversion)],
    conversion && ['routes', 'Routes ready', routesSection(conversion)],
    conversion && ['findings', 'Findings', findingsSection(conversion)],
    conversion && ['source', 'PHP and TypeScript', sourceSection(conversion)],
  ];
  return sections.filter((section) => section !== undefined);
}

export function reportPage(contents: ReportContents): string {
  const { conversion, verification } = contents;
  const sections = sectionsOf(contents);
  const title = [conversion?.name, verification ? 'verification report' : 'conversion report']
    .filter(Boolean)
    .join(': ');
  const [style, script] = [STYLE, SCRIPT].map((text) => `'sha256-${hash('sha256', text, 'base64')}'`);
  const facts = conversion ? `${FACTS_TAG}${JSON.stringify(conversion).replaceAll('<', '\\u003c')}</script>` : '';
  const head = html`<meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${style}; script-src ${script}" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${title}</title>`;
  const body = html`<nav><b>${title}</b>${sections.map(([id, name]) => html`<a href="#${id}">${name}</a>`)}</nav>
    <main>
      <header>${overviewOf(verification ? verificationOverview(verification) : conversionOverview(conversion!))}</header>
      ${sections.map(([id, name, content]) => html`<section id="${id}"><h2>${name}</h2>${content}</section>`)}
    </main>`;
  return `<!doctype html>\n<html lang="en">\n${head.text}\n<style>${STYLE}</style>\n${body.text}\n${facts}\n<script>${SCRIPT}</script>\n</html>\n`;
}

/** What a project's own report says, so that `verify` can say it too. */
export function readConversion(project: string): ConversionFacts | undefined {
  const path = join(project, REPORT_FILE);
  const page = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const start = page.indexOf(FACTS_TAG);
  const end = page.indexOf('</script>', start);
  return start < 0 || end < 0 ? undefined : JSON.parse(page.slice(start + FACTS_TAG.length, end));
}
