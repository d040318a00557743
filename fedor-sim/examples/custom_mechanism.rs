//! Defines a mechanism, simulates it beside FEDoR, and puts it through the conformance kit.

use std::error::Error;

use fedor_auctions::Vcg;
use fedor_core::{Alpha, Fedor, Mechanism, Outcome, Round, Window};
use fedor_gof::KolmogorovSmirnov;
use fedor_sim::{Conformance, Group, Property, Simulation};
use fedor_strategies::{Honest, Lift};
use rand::RngExt;

/// Half need and half luck: a lie counts for less, but so does the truth.
#[derive(Clone)]
struct NeedAndLuck;

impl Mechanism for NeedAndLuck {
    fn allocate(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
        for (position, bid) in round.bids().iter().enumerate() {
            let luck: f64 = round.key().for_player(bid.player()).rng().random();
            outcome.set_score(position, (bid.report().get() + luck) / 2.0);
        }
        outcome.award_by_priority(round);
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let simulation = Simulation::new("3,2,1".parse()?)
        .with_group(Group::new("honest", 8, Honest))
        .with_group(Group::new("cheater", 1, Lift::new(0.2)?))
        .with_experiments(10);
    let test = KolmogorovSmirnov::new(Window::default(), Alpha::default());

    println!("Utility over 10,000 rounds:");
    for (name, summary) in [
        ("need and luck", simulation.run(&NeedAndLuck)?),
        ("fedor", simulation.run(&Fedor::paper(test))?),
        ("fedor-quota", simulation.run(&Fedor::quota())?),
        ("vcg", simulation.run(&Vcg::new())?),
    ] {
        let (honest, cheater) = (summary.groups()[0].utility(), summary.groups()[1].utility());
        println!("  {name:14} honest {honest:.0}, cheater {cheater:.0}");
    }

    // Only these two are demanded; the kit reports on the others as well.
    let kit = Conformance::new().demanding([Property::Validity, Property::Repeatability]);
    let findings = kit.with_experiments(10).check(&NeedAndLuck)?;
    println!("\n{findings}");
    if findings.passed() {
        Ok(())
    } else {
        Err("the mechanism failed the kit".into())
    }
}
