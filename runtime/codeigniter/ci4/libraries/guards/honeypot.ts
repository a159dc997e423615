import { bool, describe, peekProp, str, type Mixed, type Value } from '../../../../php/core.js';
import { str_ireplace } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { BaseConfig } from '../../config/base-config.js';
import { ConfigException } from '../../exceptions/framework.js';
import { csp_style_nonce } from '../../security/content-security-policy.js';
import { failure } from '../../wiring/messages.js';
import { response } from '../../wiring/services.js';

const CONTAINER = '<div style="display:none">{template}</div>';

export class HoneypotException extends ConfigException {
  static forNoTemplate(): HoneypotException {
    return failure(this, 'Honeypot.noTemplate');
  }

  static forNoNameField(): HoneypotException {
    return failure(this, 'Honeypot.noNameField');
  }

  static isBot(): HoneypotException {
    return failure(this, 'Honeypot.theClientIsABot');
  }

  static {
    describe(this, { name: 'CodeIgniter\\Honeypot\\Exceptions\\HoneypotException' });
  }
}

export class HoneypotConfig extends BaseConfig {
  hidden: Mixed = true;
  label: Mixed = 'Fill This Field';
  name: Mixed = 'honeypot';
  template: Mixed = `<label>{label}</label><input type="text" name="{name}" value=""${flags().html5VoidElements ? '' : '/'}>`;
  container: Mixed = CONTAINER;
  containerId: Mixed = 'hpc';

  static {
    describe(this, { name: 'Config\\Honeypot' });
  }
}

/** Adds a hidden field to every form, which only a program would fill in. */
export class Honeypot {
  protected config: Mixed = null;

  __construct(config: Mixed): void {
    this.config = config;
    if (config.template === '') throw HoneypotException.forNoTemplate();
    if (config.name === '') throw HoneypotException.forNoNameField();
  }

  hasContent(incoming: Mixed): boolean {
    return bool(incoming.getPost(this.config.name));
  }

  /** The id by which the field is hidden where a policy forbids style attributes. */
  #styledId(): string | undefined {
    return flags().honeypotUnderCsp && response().getCSP().enabled()
      ? str(peekProp(this.config, 'containerId') ?? 'hpc')
      : undefined;
  }

  attachHoneypot(outgoing: Mixed): void {
    const page = str(outgoing.getBody());
    if (!/<\/form>/i.test(page)) return;
    const [id, baited] = [
      this.#styledId(),
      str_ireplace('</form>', `${this.prepareTemplate(this.config.template)}</form>`, page),
    ];
    outgoing.setBody(
      id
        ? str_ireplace('</head>', `<style ${csp_style_nonce()}>#${id} { display:none }</style></head>`, baited)
        : baited,
    );
  }

  protected prepareTemplate(template: Value): string {
    const field = str_ireplace(['{label}', '{name}'], [this.config.label, this.config.name], template);
    if (!bool(this.config.hidden)) return field;
    const [id, own] = [this.#styledId(), str(peekProp(this.config, 'container'))];
    const wrapper = own.includes('{template}') ? own : CONTAINER;
    return str_ireplace(
      '{template}',
      field,
      id ? wrapper.replace('>{template}', () => ` id="${id}">{template}`) : wrapper,
    );
  }

  static {
    describe(this, { name: 'CodeIgniter\\Honeypot\\Honeypot' });
  }
}
