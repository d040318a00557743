use fedor_core::{
    Balanced, Fedor, Mechanism, Outcome, Player, QuotaGuard, Round, Standing, TestGuard, TopK,
};
use fedor_gof::AnyTest;
use serde::{Deserialize, Serialize};

use crate::{MechanismKind, Rules};

/// The form of FEDoR that a pool's [`Rules`] name, with its state.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct AnyFedor(Form);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Form {
    Fedor(Box<Fedor<TestGuard<AnyTest>, TopK>>),
    FedorQuota(Box<Fedor<QuotaGuard, Balanced>>),
}

impl AnyFedor {
    pub(crate) fn new(rules: &Rules) -> Self {
        Self(match rules.mechanism() {
            MechanismKind::Fedor => {
                let test = AnyTest::new(rules.test(), rules.window(), rules.alpha());
                Form::Fedor(Box::new(Fedor::paper(test)))
            }
            MechanismKind::FedorQuota => {
                let guard = QuotaGuard::new(rules.hand());
                Form::FedorQuota(Box::new(Fedor::new(guard, Balanced::new(rules.balance()))))
            }
        })
    }

    fn inner(&self) -> &dyn Mechanism {
        match &self.0 {
            Form::Fedor(paper) => &**paper,
            Form::FedorQuota(quota) => &**quota,
        }
    }

    fn inner_mut(&mut self) -> &mut dyn Mechanism {
        match &mut self.0 {
            Form::Fedor(paper) => &mut **paper,
            Form::FedorQuota(quota) => &mut **quota,
        }
    }
}

impl Mechanism for AnyFedor {
    fn allocate(&mut self, round: &Round<'_>, outcome: &mut Outcome) {
        self.inner_mut().allocate(round, outcome);
    }

    fn standing(&self, player: Player) -> Standing<'_> {
        self.inner().standing(player)
    }

    fn supports_shares(&self) -> bool {
        self.inner().supports_shares()
    }

    fn warm_up_rounds(&self) -> usize {
        self.inner().warm_up_rounds()
    }

    fn warm_up(&mut self, round: &Round<'_>) {
        self.inner_mut().warm_up(round);
    }
}
