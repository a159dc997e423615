// These apps delete by GET, and are written in many languages.
import { decoded } from './request.js';

/** Found anywhere in a word, as in `deleteuser`. */
const STEMS = new RegExp(
  [
    'delet|remov|destroy|truncate|purge|uninstall|deactivat|unsubscrib|unpublish|rollback',
    'log ?(?:out|off)|sign ?(?:out|off)|disconnect',
    'exclui|apagar|elimin|borrar|cerrar ?sesi|desconect|desativ|desactiv',
    'supprim|effacer|deconne|loe?sch|entfern|abmeld|ausloggen|cancella|rimuov',
    'verwijder|uitlog|afmeld|wyloguj|hapus|udali|удал|выход|выйти|删除|退出|削除|ログアウト|삭제|로그아웃',
  ].join('|'),
);
/** Only as whole words: `del` is in `model`. */
const WORDS =
  /(?:^| )(?:del|rm|drop|erase|trash|wipe|clear|clean|limpar|flush|kill|cancel|revoke|ban|block|disable|toggle|approve|reject|migrate|reset|exit|quit|sair|salir|esci|keluar|usun|sil|cikis|xoa)(?: |$)/;

function wordsOf(text: string): string {
  return text
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .normalize('NFD')
    .replace(/(?<=[a-z])\p{M}/gu, '')
    .normalize()
    .replace(/[^\p{L}]+/gu, ' ');
}

/** Whether a GET of this path may change something. A picture of a bin does not. */
export function isRiskyPath(path: string): boolean {
  if (
    /^(?:\/(?:assets?|static|public|themes?|images?|img|icons?|css|js)\b)[^?]*\.(?:css|js|png|gif|jpe?g|svg|ico)(?:\?[\w=.]*)?$/i.test(
      path,
    )
  ) {
    return false;
  }
  const words = wordsOf(decoded(path));
  return STEMS.test(words) || WORDS.test(words);
}

/** Whether a link's text, title or class says that it deletes or logs out. */
export function isRiskyLabel(label: string): boolean {
  const words = wordsOf(label);
  return STEMS.test(words) || /(?:^| )(?:trash|confirm|sair|salir|esci|keluar|usun|sil|xoa)(?: |$)/.test(words);
}
