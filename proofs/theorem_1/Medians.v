(** A sample has a median: the supremum of the prices with less than half of the sample at or below them. So a strategy
    finds one if it maximises the score that is 1 at a median, and 0 elsewhere. *)
Require Import Reals Lra List.
From Brokerage Require Import Paper Numbers Means Laws Samples Totals Atoms Maximisers.
Open Scope R_scope.

Lemma median_exists atoms E : is_mean E -> lives_on atoms E -> exists m, below E m <= 1 / 2 <= cdf E m.
Proof.
  intros HE on. destruct (beyond_all atoms) as [_ inside]. set (far := beyond atoms) in *.
  assert (ends : cdf E (- far) = 0 /\ cdf E far = 1).
  { rewrite <- (E_const HE 0), <- (E_const HE 1). split; apply on; intros x Hx%inside; by_order; lra. }
  assert (past : forall p, 1 / 2 <= cdf E p -> is_upper_bound (fun q => cdf E q < 1 / 2) p).
  { intros p Hp q Hq. pose proof (cdf_rises HE p q). lra. }
  destruct (completeness (fun q => cdf E q < 1 / 2)) as (m & above & least);
    [exists far; apply past; lra | exists (- far); lra|].
  exists m. destruct (flat_around atoms E m on) as (d & Hd & right & left).
  pose proof (above (m + d)). pose proof (below_le_cdf HE (m - d) (m - d)).
  pose proof (fun H => least (m - d) (past (m - d) H)). simpl in *. lra.
Qed.

Theorem median_strategy_exists : exists B, follows_median B.
Proof.
  destruct (maximiser_exists (fun low upto => le1 low (1 / 2) * le1 (1 / 2) upto)) as [B best]. exists B.
  intros past H. destruct (median_exists _ _ (empirical_is_mean past H) (empirical_lives_on past)) as [m Hm].
  specialize (best past m H). simpl in best. unfold le1, leb in best. repeat destruct Rle_dec; lra.
Qed.
