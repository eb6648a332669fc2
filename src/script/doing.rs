//! Carrying out a command that has been read, and what a refusal means for the script.

use super::{
    Fault, Script,
    lookup::{Lookup, NotFound},
    words::Words,
};
use crate::{
    content::Trait,
    seen::{Action, AutoTask, Autopilot, Game, Refusal, Seed, Session, Stage, Step, Tone},
};

const MAX_WAIT: i32 = 100_000;
const MAX_TASK_STEPS: usize = 10_000;

impl Script {
    pub(super) fn begin_game(&mut self, session: &mut Session, seed: Seed) {
        if !self.is_only_checked {
            self.replace_game(session, Game::new_as(session.catalog().clone(), seed, &self.outset));
        }
    }

    pub(super) fn stage(
        &mut self,
        stage: Lookup<Stage>,
        words: &mut Words,
        session: &mut Session,
    ) -> Result<(), Fault> {
        let (span, _) = words.fault("");
        words.end()?;
        match stage {
            _ if self.is_only_checked => return Ok(()),
            Ok(stage) => session.game.cheats().stage(stage).map_err(|Refusal(cause)| (span, cause))?,
            Err(NotFound(reason)) => self.tell_refusal(reason, session),
        }
        session.game.record(words.so_far().trim_start_matches("refused").trim_start());
        Ok(())
    }

    pub(super) fn act(
        &mut self,
        action: Lookup<Action>,
        words: &mut Words,
        session: &mut Session,
    ) -> Result<(), Fault> {
        words.end()?;
        match action {
            _ if self.is_only_checked => {}
            Ok(action) => _ = self.attempt(action, session),
            Err(NotFound(reason)) => self.tell_refusal(reason, session),
        }
        Ok(())
    }

    fn tell_refusal(&mut self, reason: String, session: &mut Session) {
        session.game.tell(Tone::Refused, &reason);
        self.refusal = Some(reason);
    }

    /// Says whether the rules took it. They log a refusal themselves.
    fn attempt(&mut self, action: Action, session: &mut Session) -> bool {
        let is_stunned = || session.seen().status().statuses.iter().any(|(it, _)| it.traits.contains(&Trait::Stunned));
        if self.is_strict && action != Action::Wait && is_stunned() {
            self.refusal = Some("You are stunned, and lose the turn.".into());
        }
        session.game.act(action).map_err(|Refusal(reason)| self.refusal = Some(reason)).is_ok()
    }

    pub(super) fn wait(&mut self, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
        let turns = words.number_or(1, "a number of turns", 0..=MAX_WAIT)?;
        words.end()?;
        for _ in 0..turns {
            if self.is_only_checked || !self.attempt(Action::Wait, session) {
                break;
            }
        }
        Ok(())
    }

    /// One that is interrupted has done as it would for a player. One that cannot begin is refused.
    pub(super) fn run_task(&mut self, task: AutoTask, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
        words.end()?;
        if self.is_only_checked {
            return Ok(());
        }
        let mut autopilot = Autopilot::new(task, true, session.seen());
        for steps in 0..MAX_TASK_STEPS {
            match autopilot.next(session.seen()) {
                Step::Do(action) if self.attempt(action.clone(), session) => continue,
                Step::Stop(Some(reason)) => {
                    session.game.tell(Tone::Plain, &reason);
                    self.refusal = (steps == 0).then_some(reason);
                }
                _ => {}
            }
            break;
        }
        Ok(())
    }

    /// `refused COMMAND`.
    pub(super) fn expect_refusal(
        &mut self,
        line: usize,
        words: &mut Words,
        session: &mut Session,
    ) -> Result<(), Fault> {
        while words.accept("refused") {}
        let command = words.command()?.ok_or_else(|| words.fault("expected the command that is to be refused"))?;
        self.run_command(command, line, words, session)?;
        let was_refused = self.refusal.take().is_some() || self.is_only_checked;
        if was_refused { Ok(()) } else { Err(words.fault_of_line("expected this to be refused, but it was done")) }
    }
}
