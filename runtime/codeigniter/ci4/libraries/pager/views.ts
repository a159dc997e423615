// The stock templates. Their white space is part of an app's pages, so it is kept to the tab.
import { echo, type Scope } from '../../../../php/core.js';
import { lang } from '../../wiring/messages.js';
import { listOf } from '../../wiring/reading.js';

function labelled(address: string | null, label: string, shown: string, margin: string): string {
  const caption = `<span aria-hidden="true">${lang(`Pager.${shown}`)}</span>`;
  return `${margin}<a href="${address ?? '#'}" aria-label="${lang(`Pager.${label}`)}">\n${margin}\t${caption}\n${margin}</a>\n`;
}

/** `Pager/Views/default_full.php` */
export function fullLinks({ pager }: Scope): void {
  pager.setSurroundCount(2);
  const jump = (address: string, label: string): string =>
    `\t\t\t<li>\n${labelled(address, label, label, '\t\t\t\t')}\t\t\t</li>\n`;
  const before = pager.hasPrevious()
    ? `${jump(pager.getFirst(), 'first')}${jump(pager.getPrevious(), 'previous')}\t\t`
    : '';
  const following = pager.hasNext() ? `${jump(pager.getNext(), 'next')}${jump(pager.getLast(), 'last')}\t\t` : '';
  const pages = listOf(pager.links()).map((link) => {
    const anchor = `<a href="${link.get('uri')}">\n\t\t\t\t\t${link.get('title')}\t\t\t\t</a>`;
    return `\t\t\t<li ${link.get('active') ? 'class="active"' : ''}>\n\t\t\t\t${anchor}\n\t\t\t</li>\n\t\t`;
  });
  const items = `\t\t${before}\n\t\t${pages.join('')}\n\t\t${following}`;
  echo(`\n<nav aria-label="${lang('Pager.pageNavigation')}">\n\t<ul class="pagination">\n${items}\t</ul>\n</nav>\n`);
}

/** `Pager/Views/default_simple.php` */
export function simpleLinks({ pager }: Scope): void {
  pager.setSurroundCount(0);
  const item = (address: string | null, label: string, shown: string): string =>
    `\t\t<li ${address === null ? 'class="disabled"' : ''}>\n${labelled(address, label, shown, '\t\t\t')}\t\t</li>\n`;
  const items = item(pager.getPrevious(), 'previous', 'newer') + item(pager.getNext(), 'next', 'older');
  echo(`<nav>\n\t<ul class="pager">\n${items}\t</ul>\n</nav>\n`);
}

/** `Pager/Views/default_head.php` */
export function headLinks({ pager }: Scope): void {
  pager.setSurroundCount(0);
  const links = { prev: pager.getPrevious(), canonical: pager.getCurrent(), next: pager.getNext() };
  for (const [rel, address] of Object.entries(links))
    if (address !== null) echo(`<link rel="${rel}" href="${address}">\n`);
}
