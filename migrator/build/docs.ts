// Writes the pages of docs/ that are made from tables in the source.
import { writeFileSync } from 'node:fs';
import { cataloguePage } from '../report/markdown.js';
import { versionsPage } from './versions-page.js';

writeFileSync('docs/findings.md', cataloguePage());
writeFileSync('docs/versions.md', versionsPage());
