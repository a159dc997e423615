import {
  after,
  bool,
  describe,
  isInteger,
  peek,
  superglobals,
  toArray,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { date } from '../../../php/library/index.js';
import { appSettings, flags } from '../../versions.js';
import { Events } from '../events/events.js';
import { newNamed } from '../wiring/classes.js';
import { listOf, merged } from '../wiring/reading.js';
import { service, serviceNow, sharedServices } from '../wiring/services.js';
import { CLI } from './cli.js';
import { BaseCommand } from './commands.js';

/** Gives a command-line run its request and its routes. */
export function enterConsole(): MaybePromise<void> {
  sharedServices().set('request', serviceNow('clirequest'));
  return after(serviceNow('routes').loadRoutes(), () => {});
}

/** `spark`: runs the command on the command line. */
export class Console {
  /** @prints */
  showHeader(suppress: Value = false): void {
    if (bool(suppress)) return;
    CLI.write(
      `CodeIgniter v${appSettings().release} Command Line Tool - Server Time: ${date('Y-m-d H:i:s \\U\\T\\CP')}`,
      'green',
    );
    CLI.newLine();
  }

  async run(): Promise<Mixed> {
    await enterConsole();
    if (flags().sparkTriggersPreSystem) await Events.trigger('pre_system');
    const params = merged(CLI.getSegments(), CLI.getOptions());
    const name = params.delete('help') ? 'help' : params.has(0) ? params.shift() : 'list';
    return (await service('commands')).run(name, params);
  }

  /** The header, unless `--no-header` is given, then the command. Gives the exit status. */
  async spark(): Promise<number> {
    const words = listOf(superglobals._SERVER.get('argv'));
    superglobals._SERVER.set(
      'argv',
      words.filter((word) => word !== '--no-header'),
    );
    this.showHeader(words.includes('--no-header'));
    const status = await this.run();
    return isInteger(status) ? status : 0;
  }

  static {
    describe(this, { name: 'CodeIgniter\\CLI\\Console' });
  }
}

export class ListCommands extends BaseCommand {
  protected override group: Mixed = 'CodeIgniter';
  protected override name: Mixed = 'list';
  protected override description: Mixed = 'Lists the available commands.';

  run(params: Mixed): number {
    const all = this.commands.getCommands();
    const names = all.keys().map(String).sort();
    if (toArray(params).has('simple')) for (const name of names) CLI.write(name);
    else {
      const width = this.getPad(all, 0);
      [...new Set(names.map((name) => peek(all, name, 'group')))].sort().forEach((group, at) => {
        if (at) CLI.newLine();
        CLI.write(group, 'yellow');
        for (const name of names.filter((one) => peek(all, one, 'group') === group)) {
          CLI.write(
            CLI.color(this.setPad(name, width, 2, 2), 'green') +
              CLI.wrap(peek(all, name, 'description'), 125, width + 4),
          );
        }
      });
    }
    return 0;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Commands\\ListCommands' });
  }
}

export class HelpCommand extends BaseCommand {
  protected override group: Mixed = 'CodeIgniter';
  protected override name: Mixed = 'help';
  protected override usage: Mixed = 'help [<command_name>]';
  protected override description: Mixed = 'Displays basic usage information.';

  async run(params: Mixed): Promise<void> {
    const [name, all] = [peek(params, 0) ?? 'help', this.commands.getCommands()];
    if (this.commands.verifyCommand(name, all))
      await (await newNamed(peek(all, name, 'class'), this.logger, this.commands)).showHelp();
  }

  static {
    describe(this, { name: 'CodeIgniter\\Commands\\Help' });
  }
}
