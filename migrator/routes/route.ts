export interface Route {
  /** An HTTP method, `CLI`, or `*` for any. */
  verb: string;
  /** From a slash. A defined route's is as the router holds it; an automatic one's names the method's parameters. */
  pattern: string;
  handler: string;
  /** What runs around the handler: filters in 4.x and hooks before, as `when:name`. */
  filters: string[];
  /** No route names it: it answers because the method is public. */
  automatic: boolean;
  note?: string;
}

/** Where one URL goes. */
export interface Match {
  outcome: 'handler' | 'file' | 'script' | 'redirect' | 'refused' | 'not found';
  handler?: string;
  arguments?: string[];
  /** The defined route that was taken. */
  pattern?: string;
  filters?: string[];
  /** The steps that led there. */
  why: string[];
}

/** Runs `work` in a request of the app's own, for this verb and path, and gives its result. */
export type Ask = <T>(verb: string, path: string, work: () => unknown) => Promise<Asked<T>>;

export interface Asked<T> {
  /** Absent if the app ended the request first. */
  result?: T;
  status: number;
  /** What it printed and logged, as plain text. */
  said: string;
  location?: string;
}

/** One framework line's routing. */
export interface Routing {
  list(): Promise<Route[]>;
  match(verb: string, path: string): Promise<Match>;
}

/** A request that the app ended while it started or routed. */
export function endedEarly({ status, said, location }: Asked<unknown>, why: string[] = []): Match {
  if (location)
    return {
      outcome: 'redirect',
      handler: location,
      why: [...why, `The app redirects (${status}) before it reaches a controller.`],
    };
  const outcome = status === 404 ? 'not found' : 'refused';
  return {
    outcome,
    why: [...why, `The app answers ${status} before it reaches a controller${said ? `: ${said}` : '.'}`],
  };
}

/** `/{id}[/{page}]` */
export function parameterPattern(
  parameters: readonly { name: string; optional?: boolean; variadic?: boolean }[],
): string {
  return parameters
    .map(({ name, optional, variadic }) => (optional || variadic ? `[/{${name}}]` : `/{${name}}`))
    .join('');
}

export function slashed(pattern: string): string {
  return `/${pattern.replace(/^\/+/, '')}`;
}

/** The segments that automatic routing may take to a controller's file, shortest first. A module's name comes before them. */
export function controllerPaths(file: string, application: string): string[] {
  const [, home = '', inside] = /^(?:(.*)\/)?controllers\/(.+)\.php$/i.exec(file) ?? [];
  if (!inside) return [];
  const path = inside.replace(/[^/]+$/, (name) => name[0].toLowerCase() + name.slice(1));
  if ((home || '.') === application) return [path];
  const module = home.slice(home.lastIndexOf('/') + 1);
  return [...(path.toLowerCase() === module.toLowerCase() ? [module] : []), `${module}/${path}`];
}
