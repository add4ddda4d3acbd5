/** A key that can be rotated while calls are under way. It is kept out of logs and of JSON. */
export class Key {
  readonly header: string;
  #value: Promise<string>;

  constructor(header: string, value: string) {
    this.header = header;
    this.#value = Promise.resolve(checked(header, value));
  }

  static bearer(token: string): Key {
    return new Key("authorization", `Bearer ${checked("authorization", token)}`);
  }

  static basic(id: string, secret: string): Key {
    return new Key("authorization", `Basic ${btoa(`${id}:${checked("authorization", secret)}`)}`);
  }

  /** Waits for a rotation that has begun. */
  current(): Promise<string> {
    return this.#value;
  }

  /** Runs a rotation with the present key. Later calls use its successor, or the present key if it fails. */
  rotate<T>(call: (present: Key) => Promise<T>, successorIn: (answer: T) => string): Promise<T> {
    const present = this.#value;
    const answer = present.then((key) => call(new Key(this.header, key)));
    this.#value = answer.then(successorIn).catch(() => present);
    return answer;
  }
}

function checked(header: string, value: string): string {
  const key = value?.trim();
  if (!key || /[^ -~]/.test(key)) {
    throw new TypeError(`The key for ${header} is empty, or holds a character that no key has.`);
  }
  return key;
}
