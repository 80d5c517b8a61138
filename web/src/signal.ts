/** One typed event with any number of listeners. */
export class Signal<Value = void> {
  private readonly listeners = new Set<(value: Value) => void>();

  /** Gives a function that stops listening. */
  listen(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(value: Value): void {
    for (const listener of [...this.listeners]) {
      try {
        listener(value);
      } catch (error) {
        // A fault in one view must not keep ink from being drawn or saved by the others.
        console.error(error);
      }
    }
  }
}
