// Most requests only read. Proving that spares their connection a reset, which costs more than the query did.

const READS = /^[\s(]*(?:select|show|describe|pragma\s+table_info)\b/i;
/** Quoted text, or one of the things that matter outside it. A backslash ends the proof: its meaning depends on the session. */
const TOKENS =
  /'[^'\\]*'|"[^"\\]*"(?!\s*\()|`[^`]*`(?!\s*\()|\b(\w+)\s*\(|\binto\b|\bvalue\s+for\b|\.nextval\b|\.\s*\w+\s*\(|\/\*|--|[@;#$'"`]/gi;
const LONGEST = 16384;

/** Keywords that a parenthesis may follow, and built-in functions that leave nothing behind. */
const HARMLESS: ReadonlySet<string> = new Set(
  `select from join on using where and or not in exists as by having when then else union all any distinct between like
  over values case interval index against match filter table_info count sum min max avg group_concat string_agg concat
  concat_ws coalesce ifnull isnull nullif if lower upper lcase ucase trim ltrim rtrim length char_length substr substring
  substring_index left right replace lpad rpad locate instr find_in_set field format round floor ceil ceiling truncate abs
  mod pow power sqrt greatest least cast convert char decimal varchar now curdate curtime current_date current_timestamp
  date time year month day week hour minute second quarter yearweek weekday dayofweek dayofmonth monthname dayname
  last_day date_format date_add date_sub adddate subdate datediff timediff timestampdiff str_to_date unix_timestamp
  from_unixtime extract to_char date_trunc strftime datetime md5 sha1 sha2 hex rand random version database row_number
  json_extract json_unquote`.split(/\s+/),
);

/** Whether a statement certainly leaves no state in its session. When in doubt, it does not. */
export function leavesNoState(sql: string): boolean {
  if (sql.length > LONGEST || !READS.test(sql)) return false;
  TOKENS.lastIndex = 0;
  for (let token = TOKENS.exec(sql); token; token = TOKENS.exec(sql)) {
    const quoted = token[0].length > 1 && `'"\``.includes(token[0][0]);
    if (!quoted && !HARMLESS.has(token[1]?.toLowerCase())) return false;
  }
  return true;
}
