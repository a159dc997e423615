/** Bad input from the person at the keyboard. The message is one line with the cause and the remedy; no stack is shown. */
export class Refusal extends Error {}
