/** Runs asynchronous tasks one at a time, in the order in which they were added. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();
  private length = 0;

  get isEmpty(): boolean {
    return this.length === 0;
  }

  /** Gives the task's own result or failure. A failure does not stop the tasks after it. */
  run<Result>(task: () => Promise<Result>): Promise<Result> {
    this.length++;
    const result = this.last.then(task).finally(() => {
      this.length--;
    });
    this.last = Promise.allSettled([result]);
    return result;
  }

  /** Waits for the tasks that have been added so far. */
  async drained(): Promise<void> {
    await this.last;
  }
}

/** One queue for each key, such as a file's path. A queue is dropped when it is empty. */
export class QueuesByKey {
  private readonly queues = new Map<string, Queue>();

  async run<Result>(key: string, task: () => Promise<Result>): Promise<Result> {
    const queue = this.queues.get(key) ?? new Queue();
    this.queues.set(key, queue);
    try {
      return await queue.run(task);
    } finally {
      if (queue.isEmpty && this.queues.get(key) === queue) this.queues.delete(key);
    }
  }
}
