//! Pipes, signals and disks.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use crate::support::{Sandbox, TAREC};

#[test]
fn a_batch_answers_as_it_goes_and_ends_cleanly_on_ctrl_c() {
    // A child inherits an ignored signal, as that of a background job is, but no handler.
    ctrlc::set_handler(|| std::process::exit(130)).unwrap();
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(TAREC);
    let mut child = command
        .args(["parse", "grammars/copy.srcg"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, mut answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (input, answer) in [("a", "rejected\ta"), ("abab", "accepted\tabab")] {
        writeln!(stdin, "{input}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(
        Command::new("bash")
            .arg("-c")
            .arg(format!("kill -INT {}", child.id()))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(answers.next().is_none());
}

#[test]
fn a_batch_goes_on_after_a_ctrl_c_that_its_caller_ignores() {
    let script = "trap '' INT; coproc { exec tarec parse grammars/copy.srcg; }
        for input in a abab; do
            echo $input >&${COPROC[1]}; read -r answer <&${COPROC[0]}; echo $answer
            kill -INT $COPROC_PID; sleep 0.2
        done";
    assert_eq!(Sandbox::new().shell(script), "rejected a\naccepted abab\n");
}

#[test]
fn the_choice_of_colour_holds_for_usage_errors() {
    for (force, flag, is_coloured) in [
        ("1", "--color never", false),
        ("1", "--color=never", false),
        ("1", "", true),
        ("", "--color always", true),
    ] {
        let output =
            Sandbox::new().shell(&format!("CLICOLOR_FORCE={force} tarec parse --nonsense {flag}"));
        assert!(output.contains("unexpected argument"), "{output}");
        assert_eq!(output.contains('\x1b'), is_coloured, "{flag}: {output}");
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_output_quietly() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(TAREC);
    command.args(["generate", "grammars/copy.srcg", "--max-length", "1000"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_full_disk_is_an_error() {
    for command in [
        "parse grammars/copy.srcg aa",
        "parse grammars/copy.srcg <<< aa",
        "generate grammars/copy.srcg --max-length 99",
        "man",
    ] {
        let output = Sandbox::new().shell(&format!("tarec {command} > /dev/full; echo $?"));
        assert_eq!(
            output,
            "error: cannot write the output: No space left on device (os error 28)\n2\n"
        );
    }
}

#[test]
fn jobs_change_neither_the_answers_nor_their_order() {
    let sandbox = Sandbox::new();
    let inputs: Vec<String> = (0..300).map(|number| "a".repeat(number * 37 % 60)).collect();
    let [one, many] = ["1", "7"].map(|jobs| {
        sandbox.answers(
            "grammars/catalan.srcg",
            &inputs,
            &["--count", "--jobs", jobs, "--max-memory", "3M"],
        )
    });
    assert_eq!(one, many);
    assert_eq!(one[5]["derivations"], "14");
}

/// The gzip format lets one member be repeated, so this file is cheap to make.
#[test]
fn a_file_that_unpacks_hugely_is_refused() {
    let mut member = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    member.write_all(&vec![b' '; 1 << 20]).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("huge.srcg.gz", member.finish().unwrap().repeat(2_000));
    let output = sandbox.shell("ulimit -v 300000; tarec parse huge.srcg.gz a; echo $?");
    assert!(
        output.starts_with("error: the file is over the size limit of 512 MiB")
            && output.ends_with("\n3\n"),
        "{output}"
    );
}
