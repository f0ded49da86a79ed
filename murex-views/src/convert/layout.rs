//! Breaks text into lines, where its structure allows.

/// The most characters on a line, unless one word has more.
pub const WIDTH: usize = 100;

/// Past this column, what is nested is not indented further.
const DEEPEST: usize = 60;

/// Some text around parts that can go on lines of their own.
#[derive(Default)]
pub struct Piece {
    open: String,
    parts: Vec<Piece>,
    close: String,
    /// There is a `|` between its parts.
    is_choice: bool,
    /// Each part has its own line, even if all would fit on one.
    is_tall: bool,
    /// On one line.
    width: usize,
}

impl Piece {
    pub fn text(text: String) -> Self {
        Self { width: text.chars().count(), open: text, ..Self::default() }
    }

    pub fn row(parts: Vec<Self>) -> Self {
        Self::of(parts, false)
    }

    pub fn choice(parts: Vec<Self>) -> Self {
        Self::of(parts, true)
    }

    fn of(parts: Vec<Self>, is_choice: bool) -> Self {
        let piece = Self { is_choice, ..Self::default() };
        let gaps = parts.len().saturating_sub(1) * piece.gap().len();
        Self { width: parts.iter().map(Self::width).sum::<usize>() + gaps, parts, ..piece }
    }

    pub fn between(mut self, open: &str, close: &str) -> Self {
        self.open.insert_str(0, open);
        self.close.push_str(close);
        self.width += open.chars().count() + close.chars().count();
        self
    }

    pub fn tall(self, is_tall: bool) -> Self {
        Self { is_tall, ..self }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    fn gap(&self) -> &'static str {
        if self.is_choice { " | " } else { " " }
    }

    pub fn flat(&self) -> String {
        let parts: Vec<_> = self.parts.iter().map(Self::flat).collect();
        format!("{}{}{}", self.open, parts.join(self.gap()), self.close)
    }

    /// The piece after `lead`, which ends at `column`.
    pub fn render(&self, lead: &str, column: usize) -> String {
        let mut lines = Lines { text: lead.into(), column };
        lines.piece(self, 0);
        lines.text
    }
}

struct Lines {
    text: String,
    column: usize,
}

impl Lines {
    fn write(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count();
    }

    fn break_to(&mut self, column: usize) {
        self.text.push('\n');
        self.column = 0;
        self.write(&" ".repeat(column));
    }

    /// `after` characters follow it on its last line.
    fn piece(&mut self, piece: &Piece, after: usize) {
        if !piece.is_tall && self.column + piece.width + after <= WIDTH {
            return self.write(&piece.flat());
        }
        self.write(&piece.open);
        let margin = self.column.min(DEEPEST);
        // Single words fill their lines. Longer alternatives have one each.
        let is_filled = !piece.is_choice || piece.parts.iter().all(|part| part.parts.is_empty());
        let mut was_broken = false;
        for (index, part) in piece.parts.iter().enumerate() {
            let after = if index + 1 == piece.parts.len() { piece.close.len() + after } else { 0 };
            let fits = self.column + piece.gap().len() + part.width + after <= WIDTH;
            match () {
                () if index == 0 => {}
                () if is_filled && fits && !was_broken => self.write(piece.gap()),
                () if piece.is_choice => {
                    self.break_to(margin.saturating_sub("| ".len()));
                    self.write("| ");
                }
                () => self.break_to(margin),
            }
            was_broken = self.column + part.width + after > WIDTH;
            self.piece(part, after);
        }
        self.write(&piece.close);
    }
}
