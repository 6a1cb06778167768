(** The two tests of a step, with the sides and the levels of its prices. *)
Require Import Reals Lra Lia List Bool.
From Brokerage Require Import Statements Brokers Numbers Tree Rule Level Test.
Import ListNotations.
Open Scope R_scope.

Lemma fee_nonneg K j : 0 <= fee K j.
Proof. unfold fee. destruct Nat.leb; lra. Qed.

Lemma miss_refl levels : miss levels levels = 0.
Proof. unfold miss, distance. without_abs; lra. Qed.

Section Step.
  Context {M : R} {F : R -> R} (market : lipschitz_cdf M F) (K : nat).

  Lemma bounded_le N at_ levels Y Z : bounded F K N at_ levels Y -> Y <= Z -> bounded F K N at_ levels Z.
  Proof. intros H ?. apply (bounded_shift _ _ _ _ _ _ _ _ H). rewrite miss_refl. lra. Qed.

  (** The second test, which is left out at 0 and 1. Its right answer is [right]. *)
  Lemma second_test N u first levels Y X : let p := edge (negb first) u in let right := side F p in
    levels right = level_at F K p -> 1 <= Y -> 0 <= X ->
    bounded F K N (next (End u first) right) levels Y ->
      bounded F K N (next (End u first) (negb right)) levels (Y + X) ->
    bounded F K N (next (Middle u) first) levels (Y + X / 25 + fee K (level_at F K p)).
  Proof.
    intros p right its_level HY HX after_right after_wrong. cbn [next]. destruct forallb eqn:untested.
    - unfold right, p in after_right.
      rewrite (untested_edge _ _ untested), (root_holds_median market) in after_right.
      cbn [next] in after_right. rewrite eqb_negb1 in after_right. apply (bounded_le _ _ _ _ _ after_right).
      pose proof (fee_nonneg K (level_at F K p)). lra.
    - apply bounded_sooner, test_cost; try easy. apply (cdf_range market u), (inside_edge (negb first)).
  Qed.

  Lemma first_test N u levels Y X : let p := middle u in let right := side F p in
    levels right = level_at F K p -> 1 <= Y -> 0 <= X ->
    bounded F K N (next (Middle u) right) levels Y -> bounded F K N (next (Middle u) (negb right)) levels (Y + X) ->
    bounded F K (S N) (Middle u) levels (Y + X / 25 + fee K (level_at F K p)).
  Proof. intros. apply test_cost; try easy. apply (cdf_range market u), inside_middle. Qed.
End Step.
