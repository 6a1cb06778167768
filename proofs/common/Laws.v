(** The masses at and below a price. They need only a mean, so they serve a sample too. *)
Require Import Reals Lra.
From Brokerage Require Import Paper Numbers Means.
Open Scope R_scope.

(** Decides each comparison of a valuation with a price. *)
Ltac by_order := unfold reward, le1, leb, Rmin, Rmax in *; repeat destruct Rle_dec.

Lemma law_is_mean E : is_law E -> is_mean E.
Proof. now intros [? _]. Qed.
#[export] Hint Immediate law_is_mean : means.

Lemma reward_range p v w : 0 <= reward p v w <= 1.
Proof. by_order; lra. Qed.

Lemma bounded_reward {A} (p v w : A -> R) : is_bounded (fun x => reward (p x) (v x) (w x)).
Proof. apply (bounded_between _ 0 1). intros. apply reward_range. Qed.
#[export] Hint Extern 1 (is_bounded (fun _ => reward _ _ _)) => apply bounded_reward : means.

Section Masses.
  Context {E : mean_on R} (HE : is_mean E).

  Lemma cdf_range p : 0 <= cdf E p <= 1.
  Proof. apply (E_between HE). intros. by_order; lra. Qed.

  Lemma below_as_mean p : below E p = E (fun v => 1 - le1 p v).
  Proof. now linearity HE. Qed.

  Lemma below_range p : 0 <= below E p <= 1.
  Proof. rewrite below_as_mean. apply (E_between HE). intros. by_order; lra. Qed.

  Lemma below_le_cdf p q : p <= q -> below E p <= cdf E q.
  Proof. intros. rewrite below_as_mean. apply (E_le HE); try bounded. intros. by_order; lra. Qed.

  Lemma cdf_le_below p q : p < q -> cdf E p <= below E q.
  Proof. intros. rewrite below_as_mean. apply (E_le HE); try bounded. intros. by_order; lra. Qed.

  Lemma cdf_rises p q : p <= q -> cdf E p <= cdf E q.
  Proof. intros. apply (E_le HE); try bounded. intros. by_order; lra. Qed.

  Lemma below_rises p q : p <= q -> below E p <= below E q.
  Proof. intros. rewrite 2!below_as_mean. apply (E_le HE); try bounded. intros. by_order; lra. Qed.

  Lemma trade_chance_range p : 0 <= trade_chance E p <= 1.
  Proof. do 2 (apply (E_between HE); intros). apply reward_range. Qed.

  Lemma bounded_cdf : is_bounded (cdf E).
  Proof. exact (bounded_between _ _ _ cdf_range). Qed.

  Lemma bounded_below : is_bounded (below E).
  Proof. exact (bounded_between _ _ _ below_range). Qed.

  Lemma bounded_trade_chance : is_bounded (trade_chance E).
  Proof. exact (bounded_between _ _ _ trade_chance_range). Qed.
End Masses.
#[export] Hint Resolve bounded_cdf bounded_below bounded_trade_chance : means.
