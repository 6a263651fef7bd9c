//! Runs the real `impcore` in a scratch folder.

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, sync::LazyLock, thread};

/// The settings that would make a run depend on who started it.
const CLEARED: &[&str] = &["IMPCORE_LANG", "IMPCORE_ERROR_FORMAT", "BPCOPTIONS", "NO_COLOR"];

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The command, built in this program's own profile. Cargo builds no binary for another package's tests.
pub fn binary() -> &'static Path {
    static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
        if let Some(built_elsewhere) = env::var_os("IMPCORE_TEST_BINARY") {
            return built_elsewhere.into();
        }
        let mut cargo = Command::new(env!("CARGO"));
        // Asking for the tests too keeps each dependency's features, so that none is built twice.
        cargo.current_dir(root()).args([
            "build",
            "--bin=impcore",
            "--message-format=json-render-diagnostics",
        ]);
        cargo.args(if cfg!(debug_assertions) {
            &["--workspace", "--test=suite"][..]
        } else {
            &["--release"]
        });
        let built = cargo.output().unwrap();
        assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
        let messages = serde_json::Deserializer::from_slice(&built.stdout)
            .into_iter::<Value>()
            .map(Result::unwrap);
        let mut binaries = messages.filter(|message| message["target"]["kind"][0] == "bin");
        binaries.next().unwrap()["executable"].as_str().unwrap().into()
    });
    &BINARY
}

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// `None` after a signal.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Default for Folder {
    fn default() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::default();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Any program, to be run here with `impcore` first on the path.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let path = env::var_os("PATH").unwrap_or_default();
        let folders =
            binary().parent().map(Path::to_path_buf).into_iter().chain(env::split_paths(&path));
        let mut command = Command::new(program);
        command.current_dir(self.path()).env("PATH", env::join_paths(folders).unwrap());
        command.env("IMPCORE_HISTORY", self.path().join("history"));
        CLEARED.iter().for_each(|name| _ = command.env_remove(name));
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, arguments: &[&str]) -> Outcome {
        // An emulator and its options, for a command that was built for another machine.
        let runner = env::var("IMPCORE_TEST_RUNNER").unwrap_or_default();
        let mut words = runner.split_whitespace().map(Path::new).chain([binary()]);
        let mut command = self.command(words.next().unwrap());
        Outcome::of(command.args(words).args(arguments), input.as_ref())
    }

    pub fn shell(&self, script: &str) -> Outcome {
        Outcome::of(self.command("sh").args(["-c", script]), b"")
    }
}

impl Outcome {
    pub fn of(command: &mut Command, input: &[u8]) -> Outcome {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            // The command need not read it all.
            scope.spawn(move || stdin.write_all(input).is_ok());
            child.wait_with_output().unwrap()
        });
        Outcome {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Standard output, of a run that must have gone well and silently.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""), "{}", self.stdout);
        self.stdout
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The diagnostics of a run with `--error-format json`.
    #[track_caller]
    pub fn diagnostics(&self) -> Vec<Value> {
        self.stderr
            .lines()
            .map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("{}", self.stderr)))
            .collect()
    }

    /// The codes on standard error, in any format that puts them in square brackets.
    pub fn codes(&self) -> Vec<&str> {
        let is_code = |word: &&str| {
            word.len() == 4 && word.starts_with(['E', 'W']) && word[1..].parse::<u16>().is_ok()
        };
        self.stderr
            .split('[')
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(']')?.0))
            .filter(is_code)
            .collect()
    }
}
