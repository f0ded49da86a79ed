// Keeps results up to date with what they depend on, one piece of work at a time.

import { reason } from "../dom.ts";

/** Work that an edit has made useless gets this long to end by itself, which spares its worker. */
const GRACE_MS = 400;

export interface Task {
  /** What is being done, as in "Compiling". */
  activity: string;
  /** The values that the result depends on, or nothing while it is not wanted. */
  needs(): unknown[] | undefined;
  /** Gives a function that shows the result. That is not called if the result is out of date. */
  perform(signal: AbortSignal): Promise<() => void>;
}

export type Progress =
  | { kind: "idle" }
  | { kind: "busy"; activity: string }
  | { kind: "cancelled" }
  | { kind: "failed"; reason: string };

interface Running {
  task: Task;
  needs: unknown[];
  control: AbortController;
}

function same(a: unknown[] | undefined, b: unknown[] | undefined): boolean {
  return a !== undefined && b !== undefined && a.every((value, index) => value === b[index]);
}

export class Scheduler {
  readonly #tasks: Task[];
  readonly #report: (progress: Progress) => void;
  /** What each task's result on show was made from. */
  readonly #shown = new Map<Task, unknown[]>();
  #running: Running | undefined;
  #isCancelled = false;

  /** Of the tasks that are due, the earliest goes first. */
  constructor(tasks: Task[], report: (progress: Progress) => void) {
    this.#tasks = tasks;
    this.#report = report;
  }

  /** To be called whenever something may have changed. */
  update(): void {
    this.#isCancelled = false;
    const running = this.#running;
    if (running === undefined) {
      void this.#work();
      return;
    }
    setTimeout(() => {
      if (!same(running.needs, running.task.needs())) running.control.abort();
    }, GRACE_MS);
  }

  /** Stops all work until the next update. */
  cancel(): void {
    this.#isCancelled = true;
    this.#running?.control.abort();
  }

  #due(): Running | undefined {
    for (const task of this.#tasks) {
      const needs = task.needs();
      if (needs !== undefined && !same(needs, this.#shown.get(task))) {
        return { task, needs, control: new AbortController() };
      }
    }
    return undefined;
  }

  async #work(): Promise<void> {
    while (!this.#isCancelled && (this.#running = this.#due()) !== undefined) {
      const { task, needs, control } = this.#running;
      this.#report({ kind: "busy", activity: task.activity });
      try {
        const show = await task.perform(control.signal);
        if (!same(needs, task.needs())) continue;
        this.#shown.set(task, needs);
        show();
      } catch (error) {
        if (control.signal.aborted || !same(needs, task.needs())) continue;
        this.#running = undefined;
        this.#report({ kind: "failed", reason: reason(error) });
        return;
      }
    }
    this.#running = undefined;
    this.#report({ kind: this.#isCancelled ? "cancelled" : "idle" });
  }
}
