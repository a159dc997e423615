const answers = new WeakMap<readonly unknown[], Map<string, unknown>>();
const SHORT = 8;

/**
 * Asks a question of a list once. Every call of `$anything->save()` has one list of targets, all the `save` methods
 * there are, and both the calls and the list grow with the app.
 */
export function remembered<Item, Answer>(
  list: readonly Item[],
  question: string,
  ask: (list: readonly Item[]) => Answer,
): Answer {
  if (list.length <= SHORT) return ask(list);
  if (!answers.has(list)) answers.set(list, new Map());
  const known = answers.get(list)!;
  const key = `${list.length} ${question}`;
  if (!known.has(key)) known.set(key, ask(list));
  return known.get(key) as Answer;
}
