//! The fenced blocks of a page, so that tests can run what the manual shows.

pub struct Block {
    /// The words after the opening fence.
    pub info: Vec<String>,
    pub text: String,
}

pub fn blocks(page: &str) -> Vec<Block> {
    let (mut lines, mut found) = (page.lines(), vec![]);
    while let Some(info) = lines.find_map(|line| line.strip_prefix("```")) {
        let text = lines
            .by_ref()
            .take_while(|line| *line != "```")
            .flat_map(|line| [line, "\n"])
            .collect();
        found.push(Block { info: info.split_whitespace().map(String::from).collect(), text });
    }
    found
}

impl Block {
    pub fn is(&self, language: &str) -> bool {
        self.info.first().is_some_and(|first| first == language)
    }

    /// For a block that begins ` ```impcore file=a.imp `, the name `a.imp`.
    pub fn file(&self) -> Option<&str> {
        self.info.iter().find_map(|word| word.strip_prefix("file="))
    }

    /// A `console` block's commands, each with the output shown under it.
    pub fn commands(&self) -> Vec<(&str, String)> {
        let mut commands: Vec<(&str, String)> = vec![];
        for line in self.text.lines() {
            match line.strip_prefix("$ ") {
                Some(command) => commands.push((command, String::new())),
                None => commands
                    .last_mut()
                    .expect("a console block begins with a command")
                    .1
                    .extend([line, "\n"]),
            }
        }
        commands
    }
}
