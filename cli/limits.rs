//! The flags that set the budget of an exact computation.

use clap::{Args, value_parser};
use fairdraw::Budget;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Limits of exact counting and analysis")]
pub struct Limits {
    /// Refuse beyond this many million units of work; 100 take about a second [default: 1200; for
    /// `fairdraw exact`, 2000]
    #[arg(long, value_name = "MILLIONS", value_parser = value_parser!(u32).range(1..))]
    max_work: Option<u32>,
    /// Refuse beyond about this much memory [default: 2048]
    #[arg(long, value_name = "MIB", value_parser = value_parser!(u32).range(1..))]
    max_memory: Option<u32>,
}

impl Limits {
    /// The limits that were given, and otherwise those of `budget`.
    pub fn or(&self, mut budget: Budget) -> Budget {
        budget.work = self.max_work.map_or(budget.work, |millions| u64::from(millions) * 1_000_000);
        budget.bytes = self.max_memory.map_or(budget.bytes, |mebibytes| u64::from(mebibytes) << 20);
        budget
    }
}
