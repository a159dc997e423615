// What the preg_replace family shares: many patterns over many subjects, with a limit and a count.
import {
  PhpArray,
  after,
  asArray,
  canonical,
  isArray,
  str,
  toInt,
  type Eventual,
  type Mixed,
  type Ref,
  type Value,
} from '../../../core.js';
import type { Match } from './engine/matcher.js';
import { patternFor } from './pattern.js';
import { Search, lastError } from './search.js';

export interface Rule {
  pattern: string;
  /** The text for one match, or a promise of it. */
  replace(match: Match, search: Search): Mixed;
}

export interface RewriteOptions {
  name: string;
  limit: Value;
  count?: Ref;
  flags?: Value;
  /** Leaves out the subjects in which nothing matched. */
  onlyChanged?: boolean;
}

/** Folds `items` with `step`, and makes a promise only from the first step that gives one. */
function fold<T, R>(
  items: readonly T[],
  initial: R,
  step: (value: R, item: T) => Eventual<R>,
  from: number = 0,
): Eventual<R> {
  let value = initial;
  for (let index = from; index < items.length; index++) {
    value = step(value, items[index]);
    if (value instanceof Promise) return value.then((settled: R) => fold(items, settled, step, index + 1)) as R;
  }
  return value;
}

export function rewrite(rules: readonly Rule[], subject: Value, options: RewriteOptions): Eventual<Mixed> {
  const limit = toInt(options.limit) < 0 ? Infinity : toInt(options.limit);
  let total = 0;

  const apply = (text: string | null, rule: Rule): Eventual<string | null> => {
    const regex = text !== null && patternFor(options.name, rule.pattern);
    if (!regex) return null;
    lastError().code = 0;
    const search = new Search(regex, text, toInt(options.flags ?? 0));
    let [result, copied, done] = ['', 0, 0];
    const proceed = (): Mixed => {
      for (let match; done < limit && (match = search.next());) {
        result += search.decode(search.text.slice(copied, match.start));
        copied = match.end;
        done++;
        const replacement = rule.replace(match, search);
        if (replacement instanceof Promise)
          return replacement.then((value) => void (result += str(value))).then(proceed);
        result += str(replacement);
      }
      total += done;
      if (search.failed) return null;
      return done ? canonical(result + search.decode(search.text.slice(copied))) : text;
    };
    return proceed();
  };

  const one = (item: Value): Eventual<string | null> => {
    const before = total;
    const result = fold<Rule, string | null>(rules, str(item), apply);
    return options.onlyChanged && total === before ? null : result;
  };

  const result: Mixed = isArray(subject)
    ? fold(asArray(subject).entries(), new PhpArray(), (all, [key, item]) =>
        after(one(item), (text) => (text === null ? all : all.set(key, text))),
      )
    : one(subject);
  return after(result, (value) => {
    if (options.count) options.count.value = total;
    return value;
  });
}

export function textsOf(value: Value): string[] {
  return isArray(value) ? asArray(value).values().map(str) : [str(value)];
}

/** Fills in `\0` to `\9`, as the POSIX and Oniguruma functions do. */
export function numbered(template: string): Rule['replace'] {
  return ({ texts }, search) =>
    template.replace(/\\(\d)/g, (whole, group: string) =>
      +group < texts.length ? search.decode(texts[+group] ?? '') : whole,
    );
}
