(** The regret of Statements.v is the paper's.

    By Lemma 1 a round loses [loss] of the cdf at its price. What follows the round depends on each valuation only
    through its bit, so its mean is the weighted sum over the four pairs of bits. *)
Require Import Reals Lra List.
From Brokerage Require Import Statements Paper Means Laws Samples MedianLemma.
Open Scope R_scope.

Lemma mean_of_a_bit {E} (HE : is_mean E) p (g : bool -> R) :
  E (fun v => g (leb v p)) = cdf E p * g true + (1 - cdf E p) * g false.
Proof.
  rewrite (E_ext _ (fun v => le1 v p * g true + (1 - le1 v p) * g false)); [now linearity HE|].
  intros v. unfold le1. destruct leb; ring.
Qed.

Theorem two_bit_regret_is_the_papers_proof : two_bit_regret_is_the_papers.
Proof.
  intros E B m T law C median. pose proof (law_is_mean E law) as HE. unfold regret_to, regret.
  change (start B) with (state_after B nil). generalize (@nil (R * R)). induction T; intros past; [easy|].
  rewrite (regret_after_step HE), 2!(fun p => proj1 (lemma_1_proof E p law C)), median.
  set (s := state_after B past). set (after a b := regret_from B (cdf E) (observe B s a b) T).
  set (f := cdf E (post B s)).
  rewrite (E_ext _ (fun v => (fun a => f * after a true + (1 - f) * after a false) (leb v (post B s)))).
  - rewrite (mean_of_a_bit HE _ (fun a => f * after a true + (1 - f) * after a false)).
    simpl. fold f. unfold after, loss. field.
  - intros v. unfold f. rewrite <- (mean_of_a_bit HE). apply E_ext. intros w. apply IHT.
Qed.
