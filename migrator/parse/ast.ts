// PHP as the rest of the migrator sees it: names resolved, strings decoded, one node for each meaning.

interface At {
  line: number;
}

/** A function or constant name. Outside its namespace PHP tries `fallback`, the global one. */
export interface Name {
  name: string;
  fallback?: string;
}

/** `self`, `parent` and `static` stay as these words; any other name is fully qualified. */
export type ClassRef = string | Expr;

export interface Argument {
  value: Expr;
  name?: string;
  spread?: boolean;
  /** The array of `extract` with `EXTR_REFS`, whose elements become references. */
  inPlace?: boolean;
}

export interface ArrayItem {
  key?: Expr;
  value: Expr;
  byRef?: boolean;
  spread?: boolean;
  notes?: Notes;
}

/** The comments and the paragraph break that go with a statement, a member or an array item. */
export interface Notes {
  /** An empty entry is a blank line. */
  before: string[];
  after?: string;
  blankBefore?: boolean;
}

export type BinaryOperator =
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '**'
  | '&'
  | '|'
  | '^'
  | '<<'
  | '>>'
  | '=='
  | '!='
  | '==='
  | '!=='
  | '<'
  | '<='
  | '>'
  | '>='
  | '<=>'
  | '&&'
  | '||'
  | 'xor'
  | '??';

export type CastType = 'int' | 'float' | 'string' | 'bool' | 'array' | 'object' | 'unset';

interface Expressions {
  literal: { value: string | number | bigint | boolean | null; raw?: string; doubleQuoted?: boolean };
  concat: { parts: Expr[] };
  variable: { name: string };
  /** `$$name`, or with `global` `$GLOBALS[$name]`. */
  variableVariable: { name: Expr; global?: boolean };
  constant: Name;
  /** `__WHERE__` is the converter's own: the file and line, for an error message. */
  magic: { name: '__FILE__' | '__DIR__' | '__CLASS__' | '__TRAIT__' | '__FUNCTION__' | '__METHOD__' | '__WHERE__' };
  /** `compact` leaves out variables that are not set. A `table` is long plain data that names nothing, so no pass looks inside. */
  array: { items: ArrayItem[]; multiline?: boolean; compact?: boolean; table?: boolean };
  list: { items: (ArrayItem | null)[] };
  index: { base: Expr; key?: Expr };
  property: { object: Expr; name: string | Expr; nullsafe?: boolean };
  staticProperty: { cls: ClassRef; name: string | Expr };
  classConstant: { cls: ClassRef; name: string };
  call: Name & { args: Argument[] };
  invoke: { callee: Expr; args: Argument[] };
  methodCall: { object: Expr; name: string | Expr; args: Argument[]; nullsafe?: boolean };
  staticCall: { cls: ClassRef; name: string | Expr; args: Argument[] };
  /** `f(...)`: `callable` is a value that names the function. */
  firstClass: { callable: Expr };
  new: { cls: ClassRef; args: Argument[]; anonymous?: ClassDecl };
  clone: { value: Expr };
  closure: { fn: FunctionDecl };
  assign: { target: Expr; value: Expr };
  assignRef: { target: Expr; value: Expr };
  compound: { operator: BinaryOperator | '.'; target: Expr; value: Expr };
  step: { operator: '++' | '--'; prefix: boolean; target: Expr };
  binary: { operator: BinaryOperator; left: Expr; right: Expr };
  unary: { operator: '!' | '-' | '+' | '~'; value: Expr };
  cast: { to: CastType; value: Expr };
  ternary: { test: Expr; ifTrue?: Expr; ifFalse: Expr };
  match: { subject: Expr; arms: { tests?: Expr[]; value: Expr }[] };
  instanceof: { value: Expr; cls: ClassRef };
  isset: { value: Expr };
  empty: { value: Expr };
  silence: { value: Expr };
  print: { value: Expr };
  exit: { value?: Expr };
  throw: { value: Expr };
  include: { construct: 'include' | 'include_once' | 'require' | 'require_once' | 'evaluate'; path: Expr };
  /** Gone once embedded code has been converted. */
  eval: { code: Expr };
  yield: { key?: Expr; value?: Expr };
  yieldFrom: { value: Expr };
  /** A call to one of the runtime's language helpers, put in by analysis. */
  helper: { name: string; args: Argument[] };
  /** A run of `$config['a'] = …; $config['b'] = …`, put in by analysis. */
  fill: { target: Expr; entries: Expr };
}

interface Statements {
  expression: { value: Expr };
  echo: { values: Expr[] };
  html: { text: string };
  if: { test: Expr; body: Stmt[]; otherwise?: Stmt[] };
  while: { test: Expr; body: Stmt[] };
  doWhile: { body: Stmt[]; test: Expr };
  for: { init: Expr[]; tests: Expr[]; steps: Expr[]; body: Stmt[] };
  foreach: { subject: Expr; key?: Expr; value: Expr; byRef: boolean; body: Stmt[] };
  switch: { subject: Expr; cases: { test?: Expr; body: Stmt[]; notes?: Notes }[] };
  break: { levels: number };
  continue: { levels: number };
  return: { value?: Expr };
  try: { body: Stmt[]; catches: { types: string[]; variable?: Expr; body: Stmt[] }[]; finally?: Stmt[] };
  unset: { targets: Expr[] };
  global: { variables: Expr[] };
  static: { variable: ExprOf<'variable'>; initial?: Expr };
  function: { fn: FunctionDecl };
  class: { decl: ClassDecl };
  goto: { label: string };
  label: { label: string };
  /** Holds only its notes. */
  nothing: object;
}

/** What analysis learns of an expression. It adds the members. */
// oxlint-disable-next-line typescript/no-empty-object-type
export interface ExprFacts {}

export type ExprKind = keyof Expressions;
export type ExprOf<K extends ExprKind> = { [P in K]: { kind: P } & Expressions[P] & At & ExprFacts }[K];
export type Expr = ExprOf<ExprKind>;

export type StmtKind = keyof Statements;
export type StmtOf<K extends StmtKind> = { [P in K]: { kind: P; notes?: Notes } & Statements[P] & At }[K];
export type Stmt = StmtOf<StmtKind>;

export type Visibility = 'public' | 'protected' | 'private';

/** `#[Name(…)]` */
export interface Attribute {
  name: string;
  args: Argument[];
}

export interface Parameter {
  marks?: Attribute[];
  name: string;
  /** As PHP spells it, with class names resolved: `?int`, `App\User|string`. */
  type?: string;
  initial?: Expr;
  byRef: boolean;
  variadic: boolean;
}

export interface FunctionDecl extends At {
  /** Fully qualified for a function; empty for a closure. */
  name: string;
  parameters: Parameter[];
  returnType?: string;
  returnsRef: boolean;
  /** Absent for an abstract method. */
  body?: Stmt[];
  uses: { name: string; byRef: boolean }[];
  /** Its PHPDoc comment. */
  doc?: string;
  /** `fn`, which captures whatever it mentions. */
  arrow?: boolean;
  /** `static function () {…}` */
  isStatic?: boolean;
  /** Code given to `eval`, which shares its caller's variables. */
  sharesScope?: boolean;
}

interface MemberBase extends At {
  name: string;
  visibility: Visibility;
  notes?: Notes;
  marks?: Attribute[];
}

export type MethodDecl = MemberBase & { kind: 'method'; isStatic: boolean; fn: FunctionDecl; attributes?: Expr[] };
export type PropertyDecl = MemberBase & {
  kind: 'property';
  isStatic: boolean;
  readonly: boolean;
  /** Analysis wants every read and write held to its type. */
  checked?: boolean;
  /** `private(set)` and `protected(set)` */
  writers?: Visibility;
  /** It has `get` or `set` hooks, which stand beside it as methods. A `virtual` one stores nothing. */
  hooked?: 'backed' | 'virtual';
  type?: string;
  initial?: Expr;
};
export type ConstantDecl = MemberBase & { kind: 'constant' | 'case'; initial?: Expr };
export type MemberDecl = MethodDecl | PropertyDecl | ConstantDecl;

export interface TraitRule {
  trait?: string;
  method: string;
  /** Absent for `insteadof`, and when only the visibility changes. */
  alias?: string;
  visibility?: Visibility;
}

export interface ClassDecl extends At {
  /** Fully qualified; empty for an anonymous class. */
  name: string;
  kind: 'class' | 'interface' | 'trait' | 'enum';
  abstract: boolean;
  final: boolean;
  parent?: string;
  interfaces: string[];
  traits: string[];
  traitRules: TraitRule[];
  members: MemberDecl[];
  /** Those that CodeIgniter's router reads, as `new` expressions. */
  attributes: Expr[];
  /** Every attribute, and its PHPDoc comment. */
  marks: Attribute[];
  doc?: string;
  /** What the app asks of it by reflection, as an array. Analysis puts it in. */
  reflected?: Expr;
  /** Comments after the last member. */
  closingNotes: string[];
}

export interface ParsedFile {
  body: Stmt[];
  strictTypes: boolean;
}

export function literal(value: ExprOf<'literal'>['value'], line: number): ExprOf<'literal'> {
  return { kind: 'literal', value, line };
}

export function helperCall(name: string, values: Expr[], line: number): ExprOf<'helper'> {
  return { kind: 'helper', name, args: values.map((value) => ({ value })), line };
}

/** The text of a string literal. */
export function textOf(node: Expr | undefined): string | undefined {
  return node?.kind === 'literal' && typeof node.value === 'string' ? node.value : undefined;
}

export function isThis(node: Expr): boolean {
  return node.kind === 'variable' && node.name === 'this';
}

export function shortName(name: string): string {
  return name.slice(name.lastIndexOf('\\') + 1);
}

/** The lower-case name of the global function that a call may reach. */
export function calledName(node: Expr): string | undefined {
  return node.kind === 'call' ? (node.fallback ?? node.name).toLowerCase() : undefined;
}
