// Modes of operation, for the ciphers that Node's OpenSSL lacks.
export interface BlockCipher {
  /** In bytes. */
  size: number;
  encrypt(block: Uint8Array): Uint8Array;
  decrypt(block: Uint8Array): Uint8Array;
}

/** `cfb8` and `ofb8` feed back one byte at a time. */
export type Mode = 'ecb' | 'cbc' | 'cfb' | 'ofb' | 'ctr' | 'cfb8' | 'ofb8';

/** Takes the next piece of a message. For `ecb` and `cbc` that must be whole blocks. */
export type Transform = (data: Uint8Array, encrypting: boolean) => Uint8Array;

function xor(a: Uint8Array, b: Uint8Array): Uint8Array {
  return Uint8Array.from(a, (byte, index) => byte ^ b[index]);
}

function blockwise(cipher: BlockCipher, iv: Uint8Array | undefined): Transform {
  let chain = iv ?? new Uint8Array(cipher.size);
  return (data, encrypting) => {
    const result = new Uint8Array(data.length);
    for (let at = 0; at < data.length; at += cipher.size) {
      const block = data.subarray(at, at + cipher.size);
      const made = encrypting ? cipher.encrypt(xor(block, chain)) : xor(cipher.decrypt(block), chain);
      if (iv) chain = encrypting ? made : block;
      result.set(made, at);
    }
    return result;
  };
}

function bytewise(cipher: BlockCipher, mode: Mode, iv: Uint8Array): Transform {
  const register = Uint8Array.from(iv);
  const [narrow, last] = [mode.endsWith('8'), cipher.size - 1];
  let [pad, at]: [Uint8Array, number] = [register, 0];
  return (data, encrypting) =>
    Uint8Array.from(data, (byte) => {
      if (at === 0) pad = cipher.encrypt(register);
      const made = byte ^ pad[at];
      const feedback = mode.startsWith('ofb') ? pad[at] : encrypting ? made : byte;
      if (narrow) register.copyWithin(0, 1)[last] = feedback;
      else if (mode !== 'ctr') register[at] = feedback;
      else if (at === last) for (let place = last; place >= 0 && ++register[place] > 255;) place--;
      at = narrow ? 0 : (at + 1) % cipher.size;
      return made;
    });
}

export function inMode(cipher: BlockCipher, mode: Mode, iv: Uint8Array): Transform {
  if (mode === 'ecb' || mode === 'cbc') return blockwise(cipher, mode === 'cbc' ? iv : undefined);
  return bytewise(cipher, mode, iv);
}

/** `bytes` cut, or filled up with zeros, to `length`. */
export function fitted(bytes: Uint8Array, length: number): Buffer {
  return Buffer.concat([bytes], length);
}
