(** From pairs of laws to one law that is hard in all rounds. This takes the place of the paper's Beta posterior.

    Choose the binary digits of e - 1/4. The digit with the place value d serves the rounds with 1/8 <= t d^2 < 1/2:
    averaged over that digit, each of them loses at least d^2/128, whatever the later digits are. So each factor of 4 in
    T adds 3/1024 to the average, and one of the digit's two values does at least as badly. *)
Require Import Reals Lra Lia.
From Brokerage Require Import Paper Numbers Means Tilts.
Open Scope R_scope.

(** L e t is the loss of round t + 1 on the law e, for e from 1/4 up to [top]. *)
Definition hard_pairs (top : R) (L : R -> nat -> R) : Prop :=
  forall e d t, 1 / 4 <= e -> 0 <= d -> e + d <= top -> INR t * (d * d) <= 1 / 2 -> d * d / 64 <= L e t + L (e + d) t.

Lemma hard_digits k : forall L d m, 0 <= d -> INR m * (d * d) = 1 / 8 -> hard_pairs (1 / 4 + 2 * d) L ->
  exists e, 1 / 4 <= e <= 1 / 4 + 2 * d /\ sum m (L e) + INR k * (3 / 1024) <= sum (4 ^ k * m) (L e).
Proof.
  induction k; intros L d m Hd tuned hard; [exists (1 / 4); rewrite Nat.mul_1_l; simpl; lra|].
  assert (size : INR (4 * m) = 4 * INR m) by (rewrite mult_INR; simpl; lra).
  destruct (IHk (fun e t => / 2 * (L e t + L (e + d) t)) (d / 2) (4 * m)%nat) as (e & He & later);
    try (rewrite ?size; lra).
  - intros e c t He Hc top early. pose proof (hard e c t). pose proof (hard (e + d) c t).
    replace (e + c + d) with (e + d + c) by ring. lra.
  - assert (now : sum m (fun t => L e t + L (e + d) t) + (INR (4 * m) - INR m) * (d * d / 64)
                  <= sum (4 * m) (fun t => L e t + L (e + d) t)).
    { apply sum_further; [lia|]. intros t [_ Ht%lt_INR]. apply hard; nra. }
    replace (4 ^ k * (4 * m))%nat with (4 ^ S k * m)%nat in later by (rewrite Nat.pow_succ_r'; lia).
    rewrite !sum_scale, !sum_plus in later. rewrite !sum_plus, size in now. rewrite S_INR.
    change (fun t => L ?x t) with (L x) in *.
    destruct (Rle_lt_dec (sum m (L e) + (INR k + 1) * (3 / 1024)) (sum (4 ^ S k * m) (L e)));
      [exists e | exists (e + d)]; lra.
Qed.

Lemma hard_law L T : hard_pairs (3 / 4) L -> (144 <= T)%nat ->
  exists e, 1 / 4 <= e <= 3 / 4 /\ tilt_constant * ln (INR T) <= sum T (L e).
Proof.
  intros hard HT%le_INR. rewrite (INR_IZR_INZ 144) in HT. simpl in HT.
  destruct (between_powers 4 (INR T / 2)) as (k & Hk); try lra.
  destruct (hard_digits k L (1 / 4) 2) as (e & He & gain); try (simpl; lra).
  { now replace (1 / 4 + 2 * (1 / 4)) with (3 / 4) by lra. }
  exists e. split; [lra|]. assert (nonneg : forall t, 0 <= L e t).
  { intros t. specialize (hard e 0 t). rewrite Rplus_0_r in hard. lra. }
  pose proof (sum_nonneg 2 _ nonneg).
  assert (fits : (4 ^ k * 2 <= T)%nat).
  { apply INR_le. rewrite mult_INR, pow_INR. replace (INR 4) with 4 by (simpl; lra). simpl. lra. }
  pose proof (sum_further (L e) 0 _ _ fits (fun t _ => nonneg t)).
  assert (3 <= INR k) by (do 3 (destruct k; [simpl in Hk; lra|]); rewrite 3!S_INR; pose proof (pos_INR k); lra).
  assert (length : ln (INR T) <= ln (2 ^ (2 * k + 3))).
  { apply ln_le; [lra|]. rewrite pow_add, pow_mult. replace (2 ^ 2) with 4; lra. }
  rewrite ln_pow, plus_INR, mult_INR in length by lra. simpl in length. pose proof ln_2_small.
  unfold tilt_constant. nra.
Qed.

(** The hypotheses are linear, so they pass through the mean over the seeds. *)
Theorem hard_law_for_all_seeds {Seed} {coins : mean_on Seed} (HE : is_mean coins) (L : Seed -> R -> nat -> R) T :
  (forall e t, 0 <= e <= 1 -> is_bounded (fun seed => L seed e t)) -> (forall seed, hard_pairs (3 / 4) (L seed)) ->
  (144 <= T)%nat -> exists e, 0 <= e <= 1 /\ tilt_constant * ln (INR T) <= coins (fun seed => sum T (L seed e)).
Proof.
  intros HL hard HT. destruct (hard_law (fun e t => coins (fun seed => L seed e t)) T) as (e & He & bad); [|easy|].
  - intros e d t He Hd top early. rewrite <- (E_plus HE) by (apply HL; lra).
    apply (E_at_least HE); [apply bounded_plus; apply HL; lra|]. intros seed. now apply hard.
  - exists e. split; [lra|]. rewrite (E_sum HE T (fun seed => L seed e)); [easy|]. intros. apply HL. lra.
Qed.
