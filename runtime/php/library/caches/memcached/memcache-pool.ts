// The servers of a `Memcache` object, and which of them are up.
import { constants } from 'node:os';
import { float, invoke, notice, str, toBinary, toInt, type Callable, type Mixed, type Value } from '../../../core.js';
import { setting } from '../../system/core/settings.js';
import { reasonOf } from '../../system/filesystem/failures.js';
import { inBuckets, type Placement } from './placement.js';
import type { Server } from './protocol.js';

export interface Member extends Server {
  /** As `getServerStatus` gives it: 0 failed, 1 not yet tried, 2 connected. */
  status: number;
  failure?: { reason: string; errno: number };
}

/** The extension cuts a key short and replaces what the protocol forbids. */
export function wireKey(key: Value): string {
  return toBinary(str(key))
    .slice(0, 250)
    .replace(/[\0- ]/g, '_');
}

export class Pool {
  readonly members: Member[] = [];
  onFailure: Callable = null;
  threshold: number = 20000;
  savings: number = 0.2;
  #placement: Placement | undefined;

  find(host: Value, port: Value): Member | undefined {
    const [name, number] = this.#address(host, port);
    return this.members.find((one) => one.host === name && one.port === number);
  }

  #address(host: Value, port: Value): [host: string, port: number] {
    const name = str(host).replace(/^(?:tcp|unix):\/\//, '');
    return [name, name[0] === '/' ? 0 : toInt(port ?? setting('memcache.default_port')) & 0xffff];
  }

  add(host: Value, port: Value, weight: number, seconds: Value): Member {
    const [[name, number], timeout] = [this.#address(host, port), float(seconds) * 1000 || 1000];
    const member = { host: name, port: number, weight, connectTimeout: timeout, readTimeout: timeout, status: 1 };
    this.members.push(member);
    this.#placement = undefined;
    return member;
  }

  /** The key's server, or another while that one is down. */
  serverFor(key: string): Member | undefined {
    if (this.members.length < 2) return this.members[0];
    const place = (this.#placement ??= inBuckets(this.members, setting('memcache.hash_strategy') !== 'standard'));
    let member = place(key) as Member;
    for (let turn = 0; !member.status && turn < 20; turn++) member = place(`${key}-${turn}`) as Member;
    return member;
  }

  /** Gives `undefined`, and marks the server as failed, if it cannot be reached. */
  async quietly<T>(member: Member, work: (server: Server) => Promise<T>): Promise<T | undefined> {
    try {
      const answer = await work(member);
      member.status = 2;
      return answer;
    } catch (error) {
      member.failure = {
        reason: `Connection failed: ${reasonOf(error)}`,
        errno: (constants.errno as Mixed)[(error as Mixed).code] ?? 0,
      };
      member.status = 0;
      return undefined;
    }
  }

  async attempt<T>(
    caller: string,
    member: Member | undefined,
    work: (server: Server) => Promise<T>,
  ): Promise<T | undefined> {
    if (!member?.status) return undefined;
    const answer = await this.quietly(member, work);
    if (answer !== undefined) return answer;
    const [{ host, port }, { reason, errno }] = [member, member.failure!];
    if (this.onFailure != null) await invoke(this.onFailure, host, port, 0, reason, errno);
    else notice(`${caller}(): Server ${host} (tcp ${port}, udp 0) failed with: ${reason} (${errno})`);
    return undefined;
  }

  /** Asks the key's server, and the next if that one turns out to be down. */
  async about<T>(caller: string, key: string, work: (server: Server) => Promise<T>): Promise<T | undefined> {
    for (let member; (member = this.serverFor(key))?.status;) {
      const answer = await this.attempt(caller, member, work);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }
}
