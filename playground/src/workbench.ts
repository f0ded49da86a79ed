// The editors, their settings and the views of them, kept in step.

import { parse } from "valibot";

import type { Analysis, Draft, Notation, Outcome, Remedy, Trial } from "../generated/engine.js";
import { byId } from "./dom.ts";
import { GrammarEditor } from "./editors/grammar.ts";
import { InputEditor } from "./editors/input.ts";
import { DiagramPanel } from "./panels/diagrams.ts";
import { showReport } from "./panels/report.ts";
import { showSamples } from "./panels/samples.ts";
import { StartPicker } from "./panels/start.ts";
import { Tabs } from "./panels/tabs.ts";
import { Activity } from "./panels/toasts.ts";
import { TreePanel } from "./panels/tree.ts";
import { faultOf, showNoVerdict, showVerdict } from "./panels/verdict.ts";
import { first } from "./sheet/examples.ts";
import { type Sheet, asInput, lineEndSchema, modeSchema, notationSchema } from "./sheet/sheet.ts";
import { Engine } from "./work/engine.ts";
import { Scheduler, type Task } from "./work/scheduler.ts";

const BROKEN = "the grammar has an error";

export interface Listener {
  edited(): void;
  analysed(analysis: Analysis): void;
  closed(file: string): void;
}

export class Workbench {
  readonly #listener: Listener;
  readonly #engine = new Engine();
  readonly #scheduler = new Scheduler(this.#tasks(), (progress) => this.#activity.show(progress));
  readonly #update = () => this.#scheduler.update();
  readonly #activity: Activity = new Activity(() => this.#scheduler.cancel(), this.#update);

  readonly #notation = byId("notation", HTMLSelectElement);
  readonly #mode = byId("mode", HTMLSelectElement);
  readonly #lineEnd = byId("line-end", HTMLSelectElement);
  readonly #start = new StartPicker(() => this.#readDraft());
  readonly #grammar = new GrammarEditor({
    edited: () => this.#readDraft(),
    closed: (file) => this.#listener.closed(file),
  });
  readonly #input = new InputEditor(() => this.#readTrial());
  readonly #tree = new TreePanel(this.#input);
  readonly #diagrams = new DiagramPanel(this.#update);
  readonly tabs = new Tabs(this.#update);

  /** An edit replaces one of these two, which is how the tasks know of it. */
  #draft: Draft = first.draft;
  #trial: Trial = first.trial;
  /** That of the current draft. */
  #analysis: Analysis | undefined;
  #seed = 0;

  constructor(listener: Listener) {
    this.#listener = listener;
    this.#notation.addEventListener("change", () => {
      this.#useNotation(parse(notationSchema, this.#notation.value));
    });
    this.#mode.addEventListener("change", () => this.#readTrial());
    this.#lineEnd.addEventListener("change", () => this.#readTrial());
    byId("more-samples", HTMLElement).addEventListener("click", () => {
      this.#seed += 1;
      this.#update();
    });
  }

  get sheet(): Sheet {
    return { draft: this.#draft, trial: this.#trial };
  }

  get analysis(): Analysis | undefined {
    return this.#analysis;
  }

  load({ draft, trial }: Sheet): void {
    this.#grammar.load(draft);
    this.#input.load(trial.text);
    this.#start.load(draft.start);
    this.#notation.value = draft.notation;
    this.#mode.value = trial.mode;
    this.#lineEnd.value = trial.lineEnd;
    this.#diagrams.clear();
    this.#tree.clear("");
    this.#trial = trial;
    this.#setDraft({ ...draft, ...this.#grammar.texts() });
  }

  /** Makes exactly `text` the input. */
  useInput(text: string): void {
    const input = asInput(text, this.#trial.lineEnd);
    this.#lineEnd.value = input.lineEnd;
    this.#input.replace(input.text);
  }

  #setDraft(draft: Draft): void {
    this.#draft = draft;
    this.#analysis = undefined;
    this.#update();
  }

  #readDraft(): void {
    const notation = parse(notationSchema, this.#notation.value);
    this.#setDraft({ notation, start: this.#start.value, ...this.#grammar.texts() });
    this.#listener.edited();
  }

  #readTrial(): void {
    const mode = parse(modeSchema, this.#mode.value);
    this.#trial = {
      text: this.#input.text(),
      mode,
      lineEnd: parse(lineEndSchema, this.#lineEnd.value),
    };
    this.#update();
    this.#listener.edited();
  }

  #useNotation(notation: Notation): void {
    this.#notation.value = notation;
    this.#grammar.setNotation(notation);
    this.#readDraft();
  }

  #apply(remedy: Remedy): void {
    const { text } = this.#trial;
    if (remedy === "addNewline") return this.#input.replace(`${text}\n`);
    if (remedy === "dropNewline") return this.#input.replace(text.replace(/\n$/u, ""));
    this.#lineEnd.value = remedy === "useCrlf" ? "crlf" : "lf";
    this.#readTrial();
  }

  #tasks(): Task[] {
    const engine = this.#engine;
    const compiles = () => this.#analysis?.built !== undefined;
    const isDrawn = () => this.tabs.current === "diagrams" && this.#diagrams.width > 0;
    return [
      {
        activity: "Compiling",
        needs: () => [this.#draft],
        perform: async (signal) => {
          const analysis = await engine.call(signal, "analyse", this.#draft);
          return () => this.#showAnalysis(analysis);
        },
      },
      {
        activity: "Reading the input",
        needs: () => (compiles() ? [this.#draft, this.#trial] : undefined),
        perform: async (signal) => {
          const outcome = await engine.call(signal, "run", this.#draft, this.#trial);
          return () => this.#showOutcome(outcome);
        },
      },
      {
        activity: "Drawing",
        needs: () =>
          isDrawn() ? [this.#draft, this.#diagrams.all, this.#diagrams.width] : undefined,
        perform: async (signal) => {
          const { all, width } = this.#diagrams;
          const drawing = await engine.call(signal, "draw", this.#draft, all, width);
          return () => this.#diagrams.show(drawing);
        },
      },
      {
        activity: "Making sentences",
        needs: () =>
          compiles() && this.tabs.current === "samples" ? [this.#draft, this.#seed] : undefined,
        perform: async (signal) => {
          const samples = await engine.call(signal, "sample", this.#draft, this.#seed);
          return () => showSamples(samples, (text) => this.useInput(text));
        },
      },
    ];
  }

  #showAnalysis(analysis: Analysis): void {
    this.#analysis = analysis;
    this.#listener.analysed(analysis);
    this.#grammar.mark(analysis.problems);
    if (analysis.rules !== undefined) this.#start.offer(analysis.rules);
    showReport(analysis, {
      reveal: (place) => this.#grammar.reveal(place),
      useNotation: (notation) => this.#useNotation(notation),
    });
    if (analysis.built !== undefined) return;
    showNoVerdict(BROKEN);
    showSamples({ kind: "none", reason: BROKEN }, () => undefined);
    this.#input.mark(undefined, []);
    this.#tree.clear(`There is no tree: ${BROKEN}.`);
  }

  #showOutcome({ verdict, tree }: Outcome): void {
    showVerdict(verdict, {
      reveal: (span) => this.#input.select(span),
      apply: (remedy) => this.#apply(remedy),
    });
    const matches = tree.rows.filter((row) => row.rule === undefined);
    this.#input.mark(faultOf(verdict), matches);
    const absent = {
      accepted: "The tree has no nodes: the input uses no rule that is kept.",
      rejected: "An input that is accepted has its tree here.",
      undecided: "An input that is accepted has its tree here.",
      found: "Each match has its tree here.",
    };
    this.#tree.show(tree, this.#trial.text, absent[verdict.kind]);
  }
}
