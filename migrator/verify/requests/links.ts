// What a browser could ask for next, without a form or a script.
import { parse, type DefaultTreeAdapterTypes } from 'parse5';
import { headerOf, type Answer } from '../visitor/exchange.js';
import { isRiskyLabel } from './risky.js';

type Node = DefaultTreeAdapterTypes.Node;
type Element = DefaultTreeAdapterTypes.Element;

export interface Link {
  url: URL;
  /** Its markup says that following it changes something. */
  risky: boolean;
}

const TARGETS: Readonly<Record<string, string>> = {
  a: 'href',
  area: 'href',
  link: 'href',
  script: 'src',
  img: 'src',
  iframe: 'src',
  frame: 'src',
};
/** A longer text is a headline, and says nothing of what the link does. */
const LONGEST_LABEL = 40;

function* nodesIn(root: Node): Generator<Node> {
  const pending = [root];
  for (let node; (node = pending.pop());) {
    yield node;
    if ('childNodes' in node) for (const child of node.childNodes.toReversed()) pending.push(child);
  }
}

function attribute({ attrs }: Element, wanted: string): string | undefined {
  return attrs.find(({ name }) => name === wanted)?.value;
}

function isRisky(link: Element): boolean {
  if (link.attrs.some(({ name }) => /^data-(?:confirm|method)/.test(name))) return true;
  const inside = [...nodesIn(link)];
  const text = inside
    .map((node) => ('value' in node ? node.value : ''))
    .join('')
    .trim();
  const hints = inside.flatMap((node) =>
    'attrs' in node ? ['title', 'alt', 'aria-label', 'class', 'onclick'].map((name) => attribute(node, name)) : [],
  );
  return isRiskyLabel([text.length > LONGEST_LABEL ? '' : text, ...hints].join(' '));
}

function refreshTarget(value: string | undefined): string | undefined {
  return /url\s*=\s*['"]?([^'"]+)/i.exec(value ?? '')?.[1];
}

export function linksOf(answer: Answer, from: URL): Link[] {
  const links: Link[] = [];
  let base = from;
  const add = (target: string | undefined, risky: boolean = false): void => {
    if (target && URL.canParse(target, base.href)) links.push({ url: new URL(target, base), risky });
  };
  add(headerOf(answer, 'location'));
  add(refreshTarget(headerOf(answer, 'refresh')));
  if (!/html/i.test(headerOf(answer, 'content-type') ?? 'html')) return links;
  for (const node of nodesIn(parse(answer.body))) {
    if (!('tagName' in node)) continue;
    const { tagName } = node;
    const href = attribute(node, 'href');
    if (tagName === 'base' && href && URL.canParse(href, from.href)) base = new URL(href, from);
    if (tagName === 'meta') add(refreshTarget(attribute(node, 'content')));
    if (Object.hasOwn(TARGETS, tagName)) add(attribute(node, TARGETS[tagName]), tagName[0] === 'a' && isRisky(node));
  }
  return links;
}
