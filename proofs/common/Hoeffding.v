(** Hoeffding's lemma for the vote of a round, and the supermartingale that it gives. *)
Require Import Reals Lra Lia.
From Brokerage Require Import Statements Brokers Numbers Round.
Open Scope R_scope.

Lemma below_tangent g g' g'' :
  (forall x, derivable_pt_lim g x (g' x)) -> (forall x, derivable_pt_lim g' x (g'' x)) ->
  (forall x, g'' x <= 0) -> g' 0 = 0 -> forall x, g x <= g 0.
Proof.
  intros D1 D2 concave flat x. destruct (Rtotal_order x 0) as [H | [-> | H]]; [|lra|].
  - destruct (MVT_cor2 g g' x 0) as (y & ? & ?); auto.
    destruct (MVT_cor2 g' g'' y 0) as (z & ? & ?); try easy.
    specialize (concave z). assert (0 <= g' y) by nra. nra.
  - destruct (MVT_cor2 g g' 0 x) as (y & ? & ?); auto.
    destruct (MVT_cor2 g' g'' 0 y) as (z & ? & ?); try easy.
    specialize (concave z). assert (g' y <= 0) by nra. nra.
Qed.

Lemma hoeffding_bit f s : 0 <= f <= 1 -> 1 - f + f * exp s <= exp (f * s + s * s / 8).
Proof.
  intros Hf. set (m x := 1 - f + f * exp x). set (q x := f * exp x / m x).
  assert (Hm : forall x, 0 < m x) by (intros x; unfold m; pose proof (exp_pos x); nra).
  assert (De : forall x, derivable_pt_lim (fun x => f * exp x) x (f * exp x))
    by (intros; apply (derivable_pt_lim_scal exp), derivable_pt_lim_exp).
  assert (Dm : forall x, derivable_pt_lim m x (0 + f * exp x))
    by (intros; apply (derivable_pt_lim_plus (fun _ => 1 - f)); [apply derivable_pt_lim_const | apply De]).
  assert (same : forall g x a b, derivable_pt_lim g x a -> a = b -> derivable_pt_lim g x b) by now intros ? ? ? ? ? <-.
  assert (Dl : forall c x, derivable_pt_lim (fun x => f + c * x) x (0 + c * 1)).
  { intros. apply (derivable_pt_lim_plus (fun _ => f)); [apply derivable_pt_lim_const|].
    apply (derivable_pt_lim_scal id), derivable_pt_lim_id. }
  assert (H : ln (m s) - s * (f + / 8 * s) <= ln (m 0) - 0 * (f + / 8 * 0)).
  { apply (below_tangent (fun x => ln (m x) - x * (f + / 8 * x)) (fun x => q x - (f + / 4 * x))
                         (fun x => q x * (1 - q x) - / 4)).
    - intros x. specialize (Hm x). eapply same.
      + apply derivable_pt_lim_minus; [apply (derivable_pt_lim_comp m ln); auto using derivable_pt_lim_ln|].
        apply (derivable_pt_lim_mult id); [apply derivable_pt_lim_id | apply Dl].
      + unfold q, id. field. lra.
    - intros x. specialize (Hm x). eapply same.
      + apply derivable_pt_lim_minus; [|apply Dl]. apply (derivable_pt_lim_div (fun x => f * exp x) m); auto. lra.
      + unfold q, Rsqr. field. lra.
    - intros x. pose proof (pow2_ge_0 (q x - / 2)). lra.
    - unfold q, m. rewrite exp_0. field. lra. }
  replace (m 0) with 1 in H by (unfold m; rewrite exp_0; ring). rewrite ln_1 in H.
  fold (m s). rewrite <- (exp_ln (m s)) by auto. apply exp_le. lra.
Qed.

Lemma hoeffding_vote f s : 0 <= f <= 1 ->
  mean f (fun a b => exp (s * IZR (vote a b))) <= exp (s * (2 * f - 1) + s * s / 4).
Proof.
  intros Hf. pose proof (hoeffding_bit f s Hf) as H. pose proof (exp_pos s).
  replace (s * (2 * f - 1) + s * s / 4) with (f * s + s * s / 8 + (f * s + s * s / 8) + - s) by field.
  rewrite 2!exp_plus. apply Rle_trans with ((1 - f + f * exp s) * (1 - f + f * exp s) * exp (- s)).
  - unfold mean, vote; simpl. replace (s * -1) with (- s) by ring.
    rewrite Rmult_1_r, Rmult_0_r, exp_0, exp_Ropp. right. field. lra.
  - apply Rmult_le_compat_r; [left; apply exp_pos|]. apply Rmult_le_compat; nra.
Qed.

(** A function of the rounds and the lead, whose mean does not rise in a round. *)
Definition supermartingale (f : R) (g : Z -> Z -> R) : Prop :=
  forall rounds lead, mean f (fun a b => g (rounds + 1)%Z (lead + vote a b)%Z) <= g rounds lead.

Definition wealth (stake fee goal : R) (rounds lead : Z) : R := exp (stake * IZR lead - fee * IZR rounds - goal).

Lemma wealth_nonneg stake fee goal rounds lead : 0 <= wealth stake fee goal rounds lead.
Proof. left. apply exp_pos. Qed.

Lemma wealth_at_start stake fee goal : wealth stake fee goal 0 0 = exp (- goal).
Proof. unfold wealth. f_equal. ring. Qed.

Lemma wealth_supermartingale f c stake fee goal : 0 <= f <= 1 -> 0 <= c ->
  stake * (2 * f - 1) + stake * stake / 4 <= fee -> supermartingale f (fun r l => c * wealth stake fee goal r l).
Proof.
  intros Hf Hc H%exp_le r l. pose proof (hoeffding_vote f stake Hf).
  pose proof (wealth_nonneg stake fee goal (r + 1) l). set (w := wealth stake fee goal (r + 1) l) in *.
  assert (E : forall x, wealth stake fee goal (r + 1) (l + x) = w * exp (stake * IZR x)).
  { intros. unfold w, wealth. rewrite <- exp_plus, !plus_IZR. f_equal. ring. }
  replace (wealth stake fee goal r l) with (w * exp fee)
    by (unfold w, wealth; rewrite <- exp_plus, plus_IZR; f_equal; ring).
  apply Rle_trans with (c * (w * mean f (fun a b => exp (stake * IZR (vote a b))))).
  - unfold mean. rewrite !E. right. ring.
  - do 2 (apply Rmult_le_compat_l; [easy|]). lra.
Qed.

Lemma sum_supermartingale f n g : (forall k, (k < n)%nat -> supermartingale f (g k)) ->
  supermartingale f (fun r l => sum n (fun k => g k r l)).
Proof. intros H r l. rewrite mean_sum. apply sum_le. intros. now apply H. Qed.
