(** One epoch of MBS. With L = 3 ln T it loses at most L/2 + 1, and turns the wrong way with chance at most 1/T^2. *)
Require Import Reals Lra Lia List Bool.
From Brokerage Require Import Statements Brokers Numbers Round Hoeffding Tree.
Open Scope R_scope.

Section Epoch.
  Context {M : R} {F : R -> R} (market : lipschitz_cdf M F) (T : nat) (long : (2 <= T)%nat).
  Let L := 3 * ln (INR T).
  Notation from := (regret_from (mbs T) F).

  Lemma horizon_ge_2 : 2 <= INR T.
  Proof. apply (le_INR 2) in long. simpl in long. lra. Qed.

  Lemma confidence_ge : 3 / 2 <= L.
  Proof.
    pose proof ln_lt_2.
    destruct horizon_ge_2 as [? | E]; unfold L; [pose proof (ln_increasing 2 (INR T)) | rewrite <- E]; lra.
  Qed.

  (** MBS never leaves an interval. *)
  Lemma regret_within u a : (forall p, inside u p -> gap F p <= a) ->
    forall n path r l, from (Build_epoch (path ++ u) r l) n <= INR n * (a * a / 2).
  Proof.
    intros H. induction n; intros; [simpl; lra|]. pose proof (inside_middle (path ++ u)) as here%inside_ancestor.
    apply potential_pays with (fun _ _ => INR n * (a * a / 2)); [apply (cdf_range market _ _ here)| |].
    - intros x y. simpl. unfold mbs_observe. destruct ends_epoch; [apply (IHn (_ :: path)) | apply IHn].
    - apply H, loss_le in here. rewrite S_INR. change (post _ _) with (middle (path ++ u)). unfold mean. lra.
  Qed.

  Lemma regret_le_half e n : from e n <= INR n / 2.
  Proof.
    destruct e as [u r l]. rewrite <- (app_nil_r u). eapply Rle_trans; [apply (regret_within nil 1) | lra].
    intros p ?%(cdf_range market). unfold gap. without_abs; lra.
  Qed.

  Variable u : interval.
  Let f := F (middle u).
  Let mu := 2 * f - 1.
  Let high := side F (middle u).

  (** For each round, a bet that has won if the epoch turns the wrong way in it. *)
  Let stake k := 2 * sqrt (L / INR (S k)).
  Let bet k r l := INR T / 2 * wealth (- sign high * stake k) (stake k * stake k / 4) L r l.
  Let bets r l := sum T (fun k => bet k r l).

  Lemma bet_nonneg k r l : 0 <= bet k r l.
  Proof. pose proof horizon_ge_2. apply Rmult_le_pos; [lra | apply wealth_nonneg]. Qed.

  Lemma stake_nonneg k : 0 <= stake k.
  Proof. apply Rmult_le_pos; [lra | apply sqrt_pos]. Qed.

  Lemma bets_supermartingale : supermartingale f bets.
  Proof.
    apply sum_supermartingale. intros k _. pose proof horizon_ge_2. pose proof (stake_nonneg k).
    apply wealth_supermartingale; [apply (cdf_range market u), inside_middle | lra |].
    assert (0 <= sign high * (2 * f - 1)) by (unfold high, f; rewrite <- gap_signed; apply Rabs_pos).
    destruct high; simpl in *; nra.
  Qed.

  Lemma bets_at_start : bets 0%Z 0%Z <= 1 / 4.
  Proof.
    pose proof horizon_ge_2. apply Rle_trans with (sum T (fun _ => INR T / 2 * exp (- L))).
    - apply sum_le. intros. unfold bet. rewrite wealth_at_start. lra.
    - unfold L. replace 3 with (INR 3) by (simpl; lra). rewrite sum_constant, exp_Ropp, exp_times, exp_ln by lra.
      apply Rmult_le_reg_r with (INR T); [lra|]. field_simplify; lra.
  Qed.

  Lemma wrong_turn r l : (0 < r <= Z.of_nat T)%Z -> IZR r * L < IZR (l * l) -> (0 <? l)%Z = negb high ->
    INR T / 2 <= bets r l.
  Proof.
    intros Hr ends wrong. set (k := Z.to_nat (r - 1)). pose proof horizon_ge_2. pose proof confidence_ge.
    eapply Rle_trans; [|apply (term_le_sum T _ k); [intros; apply bet_nonneg | lia]].
    rewrite <- (Rmult_1_r (INR T / 2)). apply Rmult_le_compat_l; [lra|]. apply exp_ge_1.
    assert (0 < IZR r) by (apply IZR_lt; lia).
    assert (square : stake k * stake k * IZR r = 4 * L).
    { unfold stake. rewrite INR_IZR_INZ. replace (Z.of_nat (S k)) with r by lia.
      replace (_ * _ * _) with (4 * (sqrt (L / IZR r) * sqrt (L / IZR r)) * IZR r) by ring.
      rewrite sqrt_sqrt; [field; lra | left; apply Rdiv_lt_0_compat; lra]. }
    pose proof (abs_lead l) as size. rewrite wrong in size. pose proof (stake_nonneg k).
    rewrite <- Z.abs_square, mult_IZR in ends. assert (0 <= IZR (Z.abs l)) by (apply IZR_le; lia).
    enough (2 * L <= stake k * IZR (Z.abs l)) by (destruct high; simpl in *; nra).
    apply Rsqr_incr_0_var; [unfold Rsqr | nra].
    apply Rle_trans with (stake k * stake k * (IZR r * L)); [nra|]. assert (0 <= stake k * stake k); nra.
  Qed.

  (** Its mean rises by the loss of each round, and it is at most L/2 while the epoch goes on. *)
  Let gain r l := mu * IZR l - mu * mu * IZR r / 2.

  Lemma gain_le r l : (0 <= r)%Z -> IZR (l * l) <= IZR r * L -> gain r l <= L / 2.
  Proof.
    intros Hr%IZR_le. rewrite mult_IZR. intros H. pose proof confidence_ge. unfold gain.
    apply Rmult_le_reg_r with L; [lra|]. pose proof (pow2_ge_0 (mu * IZR l - L)). assert (0 <= mu * mu); nra.
  Qed.

  Lemma epoch_cost Y : 0 <= Y -> (forall n, (n <= T)%nat -> from (Build_epoch (high :: u) 0 0) n <= Y) ->
    forall n, (n <= T)%nat -> from (Build_epoch u 0 0) n <= Y + (L / 2 + 5 / 4).
  Proof.
    intros HY after. set (potential r l := Y + (L / 2 + 1 - gain r l) + bets r l).
    assert (Hf : 0 <= f <= 1) by apply (cdf_range market u), inside_middle.
    assert (Hb : forall r l, 0 <= bets r l) by (intros; apply sum_nonneg; intros; apply bet_nonneg).
    enough (H : forall n r l, (0 <= r <= Z.of_nat T - Z.of_nat n)%Z -> IZR (l * l) <= IZR r * L ->
                              from (Build_epoch u r l) n <= potential r l).
    { intros. eapply Rle_trans; [apply H; [lia | simpl; lra]|]. pose proof bets_at_start. unfold potential, gain. lra. }
    induction n; intros r l Hr goes_on; pose proof (gain_le r l ltac:(lia) goes_on).
    - specialize (Hb r l). unfold potential. simpl. lra.
    - apply potential_pays with (fun a b => potential (r + 1)%Z (l + vote a b)%Z); [easy| |].
      + intros a b. simpl. unfold mbs_observe, ends_epoch. simpl. fold L.
        destruct Rlt_dec as [ends|]; [|apply IHn; [lia | lra]].
        assert (gain (r + 1)%Z (l + vote a b)%Z <= gain r l + 1)
          by (unfold gain, mu; rewrite !plus_IZR; destruct a, b; unfold vote; simpl; nra).
        unfold potential. destruct (bool_dec (0 <? l + vote a b)%Z high) as [-> | wrong].
        * specialize (after n ltac:(lia)). specialize (Hb (r + 1)%Z (l + vote a b)%Z). lra.
        * apply wrong_turn in ends; [|lia | now destruct high, Z.ltb].
          eapply Rle_trans; [apply regret_le_half|]. assert (INR n <= INR T) by (apply le_INR; lia). lra.
      + change (F (post _ _)) with f. generalize (bets_supermartingale r l).
        unfold potential, gain, mu, mean, loss. rewrite !plus_IZR. unfold vote. simpl. lra.
  Qed.
End Epoch.
