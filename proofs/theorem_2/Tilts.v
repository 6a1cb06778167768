(** The family of Appendix A, and two of its laws that lie d apart.

    On the middle stretch their cdfs differ by d/4, and off it each price loses at least 1/8. So at any price their
    losses add up to at least d^2/16. They differ only in the weights of their two ends. If both parameters are in [1/4,
    3/4], that gives an affinity of at least 1 - d^2/4. So while t d^2 <= 1/2, they lose at least d^2/64 together in
    round t + 1. *)
Require Import Reals Lra Lia.
From Brokerage Require Import Statements Paper Numbers Means Round Affinity.
Open Scope R_scope.

Definition clamp (x : R) : R := Rmax 0 (Rmin 1 x).

Lemma clamp_cases x : (x <= 0 -> clamp x = 0) /\ (1 <= x -> clamp x = 1) /\ (0 <= x <= 1 -> clamp x = x).
Proof. unfold clamp, Rmax, Rmin. repeat destruct Rle_dec; lra. Qed.

Lemma clamp_range x : 0 <= clamp x <= 1.
Proof. pose proof (clamp_cases x). lra. Qed.

Definition tilt_cdf (e x : R) : R :=
  e / 4 * clamp (8 * x) + 3 / 4 * clamp ((x - 1 / 8) * 4 / 3) + (1 - e) / 4 * clamp (8 * x - 7).

Lemma tilt_cdf_cases x :
  x <= 0 /\ (forall e, tilt_cdf e x = 0) \/ 0 <= x <= 1 / 8 /\ (forall e, tilt_cdf e x = 2 * e * x) \/
  1 / 8 <= x <= 7 / 8 /\ (forall e, tilt_cdf e x = e / 4 + x - 1 / 8) \/
  7 / 8 <= x <= 1 /\ (forall e, tilt_cdf e x = 1 - 2 * (1 - e) * (1 - x)) \/ 1 <= x /\ (forall e, tilt_cdf e x = 1).
Proof.
  destruct (Rle_dec x 0); [left | right; destruct (Rle_dec x (1 / 8)); [left | right]];
    [| |destruct (Rle_dec x (7 / 8)); [left | right; destruct (Rle_dec x 1); [left | right]]];
    (split; [lra | intros e; unfold tilt_cdf]);
    repeat match goal with |- context [clamp ?y] =>
      destruct (clamp_cases y) as (low & high & middle);
      first [rewrite low by lra | rewrite high by lra | rewrite middle by lra]; clear low high middle
    end; field.
Qed.

Ltac by_stretch x := destruct (tilt_cdf_cases x) as [[? piece] | [[? piece] | [[? piece] | [[? piece] | [? piece]]]]];
  rewrite !piece; clear piece.

Lemma tilt_cdf_range e x : 0 <= e <= 1 -> 0 <= tilt_cdf e x <= 1.
Proof. intros. by_stretch x; nra. Qed.

Lemma tilt_cdf_slope e x y : 0 <= e <= 1 -> x <= y -> 0 <= tilt_cdf e y - tilt_cdf e x <= 2 * (y - x).
Proof. intros. by_stretch x; by_stretch y; nra. Qed.

Lemma tilt_cdf_is_lipschitz e M : 0 <= e <= 1 -> 2 <= M -> lipschitz_cdf M (tilt_cdf e).
Proof.
  intros He HM. split; [by_stretch 0; lra | split; [by_stretch 1; lra|]].
  intros x y _ H _. pose proof (tilt_cdf_slope e x y He H). nra.
Qed.

Lemma tilt_loss_range e x : 0 <= e <= 1 -> 0 <= loss (tilt_cdf e x) <= 1 / 2.
Proof. intros He%(tilt_cdf_range e x). split; [apply loss_nonneg | unfold loss; nra]. Qed.

Lemma tilt_gap e d x : 0 <= e -> 0 <= d -> e + d <= 1 -> d * d / 16 <= loss (tilt_cdf e x) + loss (tilt_cdf (e + d) x).
Proof.
  intros He Hd Hsum. pose proof (loss_nonneg (tilt_cdf (e + d) x)).
  assert (far : forall f, f <= 1 / 4 \/ 3 / 4 <= f -> 1 / 8 <= loss f) by (unfold loss; intros f []; nra).
  destruct (Rle_dec (1 / 8) x), (Rle_dec x (7 / 8)); [|enough (1 / 8 <= loss (tilt_cdf e x)) by nra ..].
  - pose proof (pow2_ge_0 (e / 2 + d / 4 + 2 * x - 5 / 4)). unfold loss.
    by_stretch x; [|replace x with (1 / 8) in * by lra | |replace x with (7 / 8) in * by lra|]; lra.
  - apply far. right. by_stretch x; nra.
  - apply far. left. by_stretch x; nra.
  - lra.
Qed.

(** The shape of the family: of its valuations, and of the bit that they give at a price. *)
Definition tilted {A} (low middle high : mean_on A) (e : R) : mean_on A := mix (1 / 4) (mix e low high) middle.

Definition are_near (e d : R) : Prop := 1 / 4 <= e /\ 0 <= d /\ e + d <= 3 / 4.

Lemma tilted_affinity {A} (low middle high : mean_on A) e d : is_mean low -> is_mean middle -> is_mean high ->
  are_near e d -> affinity (tilted low middle high e) (tilted low middle high (e + d)) (1 - d * d / 4).
Proof.
  intros Hlow Hmiddle Hhigh (He & Hd & Hsum). assert (0 <= d * d <= d / 2) by nra.
  replace (1 - d * d / 4)
    with (1 / 4 * ((e + d / 2 - d * d / 2) * 1 + (1 - e - d / 2 - d * d / 2) * 1) + 3 / 4 * 1) by field.
  apply affinity_mix; [| |apply affinity_mix|]; auto using affinity_self; repeat split; nra.
Qed.

(** The two means are over all that is known after t rounds. *)
Lemma near_losses {A} (E1 E2 : mean_on A) (price : A -> R) e d t : is_mean E1 -> is_mean E2 -> are_near e d ->
  affinity E1 E2 ((1 - d * d / 4) ^ (2 * t)) -> INR t * (d * d) <= 1 / 2 ->
  d * d / 64 <= E1 (fun x => loss (tilt_cdf e (price x))) + E2 (fun x => loss (tilt_cdf (e + d) (price x))).
Proof.
  intros H1 H2 (He & Hd & Hsum) close early. assert (0 <= d * d <= 1) by nra.
  apply Rle_trans with (((1 - d * d / 4) ^ (2 * t)) ^ 2 * (d * d / 16) / 2).
  - rewrite <- pow_mult. pose proof (bernoulli (2 * t * 2) (d * d / 4) ltac:(lra)) as power.
    rewrite 2!mult_INR in power. simpl (INR 2) in power.
    enough (1 / 2 <= (1 - d * d / 4) ^ (2 * t * 2)) by nra. lra.
  - apply two_losses; auto; try (apply (bounded_between _ 0 (1 / 2)); intros; apply tilt_loss_range); try lra.
    + apply pow_le. lra.
    + intros x. repeat split; try apply loss_nonneg. apply tilt_gap; lra.
Qed.
