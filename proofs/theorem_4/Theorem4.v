(** Theorem 4. The larger of M and T carries at least half of ln (M T).

    If that is M, take the needles of depth log2 M, rounded down. If it is T, take the laws of Theorem 2. That theorem
    itself assumes a uniform law, so its argument is run again on the bits. At any price a bit is the same mixture of
    three coins as a valuation is of three stretches, and so has at least the same affinity. *)
Require Import Reals Lra Lia FunctionalExtensionality.
From Brokerage Require Import Statements Paper Numbers Means Round Affinity Tilts Digits Theorem7.
Open Scope R_scope.

Definition coin (f : R) : mean_on bool := mix f (point true) (point false).

Lemma coin_is_mean f : 0 <= f <= 1 -> is_mean (coin f).
Proof. unfold coin. auto with means. Qed.

Lemma bounded_bit (g : bool -> R) : is_bounded g.
Proof. apply (bounded_either _ (fun _ => g true) (fun _ => g false)); try bounded. intros []; auto. Qed.

Lemma coin_affinity e d x : are_near e d -> affinity (coin (tilt_cdf e x)) (coin (tilt_cdf (e + d) x)) (1 - d * d / 4).
Proof.
  assert (as_mix : forall e, coin (tilt_cdf e x)
    = tilted (coin (clamp (8 * x))) (coin (clamp ((x - 1 / 8) * 4 / 3))) (coin (clamp (8 * x - 7))) e).
  { intros. extensionality g. unfold tilted, tilt_cdf, coin, mix, point. field. }
  rewrite 2!as_mix. apply tilted_affinity; apply coin_is_mean, clamp_range.
Qed.

(** The mean over the broker's state after t more rounds. *)
Fixpoint states (B : broker) (F : R -> R) (s : state B) (t : nat) : mean_on (state B) := fun g =>
  match t with
  | O => g s
  | S rest => coin (F (post B s)) (fun a => coin (F (post B s)) (fun b => states B F (observe B s a b) rest g))
  end.

Lemma states_is_mean B F t : (forall x, 0 <= F x <= 1) -> forall s, is_mean (states B F s t).
Proof.
  intros HF. induction t; intros s; [apply (point_is_mean s)|]. pose proof (coin_is_mean _ (HF (post B s))) as H.
  apply (nested_is_mean _ (fun a g => coin _ (fun b => states B F (observe B s a b) t g)) H). intros a.
  now apply (nested_is_mean _ (fun b => states B F (observe B s a b) t) H).
Qed.

Lemma states_affinity B F G rho t : (forall x, affinity (coin (F x)) (coin (G x)) rho) ->
  forall s, affinity (states B F s t) (states B G s t) (rho ^ (2 * t)).
Proof.
  intros close. induction t; intros s f g m Hf Hg H; [simpl; now rewrite Rmult_1_l|].
  replace (rho ^ (2 * S t) * m) with (rho * (rho * (rho ^ (2 * t) * m)))
    by (replace (2 * S t)%nat with (S (S (2 * t))) by lia; simpl; ring).
  apply close; auto using bounded_bit. intros a. apply close; auto using bounded_bit. intros b. now apply IHt.
Qed.

Lemma regret_by_states B F T : forall s,
  regret_from B F s T = sum T (fun t => states B F s t (fun later => loss (F (post B later)))).
Proof.
  induction T; intros s; [easy|]. rewrite regret_step, sum_first. f_equal. unfold mean at 1. rewrite 4!IHT.
  generalize (fun later => loss (F (post B later))). clear. intros g.
  induction T; cbn [sum]; rewrite <- ?IHT; cbn [states]; unfold coin, mix, point; ring.
Qed.

Theorem randomised_tilts M T bound : 2 <= M -> (144 <= T)%nat -> bound <= tilt_constant * ln (INR T) ->
  two_bit_lower_bound M T bound.
Proof.
  intros HM HT Hbound Seed coins B HE _.
  assert (is_mean := fun B e t He => states_is_mean B (tilt_cdf e) t (fun x => tilt_cdf_range e x He)).
  destruct (hard_law_for_all_seeds HE (fun seed e t =>
    states (B seed) (tilt_cdf e) (start _) t (fun s => loss (tilt_cdf e (post _ s)))) T) as (e & He & bad); [| |easy|].
  - intros e t He. apply (bounded_between _ 0 (1 / 2)). intros. apply E_between; auto using tilt_loss_range.
  - intros seed e d t He Hd top early. apply near_losses with t; try apply is_mean; try lra; [easy|].
    apply states_affinity. intros x. now apply coin_affinity.
  - exists (tilt_cdf e). split; [now apply tilt_cdf_is_lipschitz|].
    rewrite (E_ext _ _ (fun seed => regret_by_states (B seed) (tilt_cdf e) T (start _))). lra.
Qed.

Theorem theorem_4_proof : theorem_4.
Proof.
  intros M T HM HT. pose proof (log2_ge 4 M ltac:(lra)) as deep. simpl in deep. rewrite ln_mult by lra.
  destruct (Rle_lt_dec M (INR T)) as [long | steep].
  - apply randomised_tilts; [lra | apply INR_le; rewrite (INR_IZR_INZ 144); simpl; lra|].
    pose proof (ln_le M (INR T)). unfold tilt_constant. lra.
  - destruct (between_powers 2 M) as (n & Hn); try lra. pose proof (log2_ge n M (proj1 Hn)).
    apply (randomised_needle n); [apply INR_le; lra | lra|].
    assert (log2 M <= INR n + 1) by (rewrite <- S_INR, <- log2_power; apply log2_le; simpl; lra).
    pose proof ln_lt_2. pose proof ln_2_small. assert (ln M = log2 M * ln 2) by (unfold log2; field; lra).
    pose proof (ln_le (INR T) M). assert (ln M <= log2 M) by nra. unfold tilt_constant. lra.
Qed.
