// Needs no library, so that the embed script can use it.

/**
 * A value that tells its subscribers each time it is set.
 *
 * @template T
 */
export class Store {
  /** @type {Set<(value: T) => void>} */
  #subscribers = new Set();

  /** @param {T} value */
  constructor(value) {
    this.value = value;
  }

  /** @param {T} value */
  set(value) {
    this.value = value;
    for (const subscriber of [...this.#subscribers]) subscriber(value);
  }

  /**
   * Returns what ends the subscription.
   *
   * @param {(value: T) => void} subscriber
   */
  subscribe(subscriber) {
    this.#subscribers.add(subscriber);
    return () => void this.#subscribers.delete(subscriber);
  }

  /**
   * Waits until a value is set that passes.
   *
   * @param {(value: T) => boolean} test
   */
  until(test) {
    return new Promise((resolve) => {
      const stop = this.subscribe((value) => {
        if (!test(value)) return;
        stop();
        resolve(value);
      });
    });
  }
}

/**
 * A store that this browser keeps, and shares among its tabs. Where storage is forbidden or full,
 * the value lasts as long as the page.
 *
 * @template T
 * @param {string} key
 * @param {T} initial
 * @returns {Store<T>}
 */
export function remembered(key, initial) {
  const read = () => {
    try {
      return JSON.parse(localStorage.getItem(`pcss.${key}`) ?? "null") ?? initial;
    } catch {
      return initial;
    }
  };
  const store = new Store(read());
  store.subscribe((value) => {
    try {
      localStorage.setItem(`pcss.${key}`, JSON.stringify(value));
    } catch {
      // As the contract says.
    }
  });
  addEventListener("storage", (event) => event.key === `pcss.${key}` && store.set(read()));
  return store;
}

/**
 * Runs the task once, a while after the first of any number of calls.
 *
 * @param {() => unknown} task
 * @param {number} millis
 */
export function throttled(task, millis) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    setTimeout(() => {
      waiting = false;
      task();
    }, millis);
  };
}
