(** Theorem 5, by Le Cam's two laws.

    Take the four atoms with e = 1/sqrt T, and with -e. The best price is 2/3 for the one and 1/3 for the other, and at
    any price the two losses add up to at least e/4. One valuation has an affinity rho with rho^4 >= 1 - e^2. So round t
    + 1 loses at least (1 - e^2)^t e/8 on the two together, and all rounds at least (1 - exp (-1)) sqrt T/8. One of the
    two laws has half of that, which is more than sqrt T/26. *)
Require Import Reals Lra Lia List FunctionalExtensionality.
From Brokerage Require Import Paper Numbers Means Laws Samples Atoms Affinity MedianLemma.
Import ListNotations.
Open Scope R_scope.

Lemma four_atoms_as_mix e :
  four_atoms e = mix (1 / 2) (mix ((1 - e) / 2) (point 0) (point 1)) (mix (1 / 2) (point (1 / 3)) (point (2 / 3))).
Proof. extensionality f. unfold four_atoms, mix, point. field. Qed.

Lemma four_atoms_is_law e : -1 <= e <= 1 -> is_law (four_atoms e).
Proof.
  intros He. apply (law_on_atoms [0; 1 / 3; 2 / 3; 1]).
  - rewrite four_atoms_as_mix. repeat apply mix_is_mean; auto with means; lra.
  - intros f g H. unfold four_atoms. rewrite 4!H; simpl; auto.
  - simpl. intuition lra.
Qed.

Lemma four_atoms_affinity e s : -1 <= e <= 1 -> 0 <= s -> s * s = 1 - e * e ->
  affinity (four_atoms e) (four_atoms (- e)) ((1 + s) / 2).
Proof.
  intros He Hs square. rewrite 2!four_atoms_as_mix.
  replace ((1 + s) / 2) with (1 / 2 * (s / 2 * 1 + s / 2 * 1) + 1 / 2 * 1) by field.
  apply affinity_mix; [| |apply affinity_mix|]; try (unfold geometric; lra); apply affinity_self; auto with means.
  apply mix_is_mean; auto with means; lra.
Qed.

Lemma losses_of_a_price e p : 0 <= e <= 1 / 4 ->
  let up := psi (four_atoms e) (2 / 3) - psi (four_atoms e) p in
  let down := psi (four_atoms (- e)) (1 / 3) - psi (four_atoms (- e)) p in 0 <= up /\ 0 <= down /\ e / 4 <= up + down.
Proof.
  intros He. assert (0 <= e * e <= e / 4) by nra. unfold psi, below, cdf, four_atoms, le1, leb.
  repeat (destruct Rle_dec; try (exfalso; lra)); cbv zeta; lra.
Qed.

Lemma losses_of_a_round e B t : 0 <= e <= 1 / 4 ->
  (1 - e * e) ^ t * e / 8 <= round_loss (four_atoms e) B (2 / 3) t + round_loss (four_atoms (- e)) B (1 / 3) t.
Proof.
  intros He. destruct (four_atoms_is_law e) as [H1 _], (four_atoms_is_law (- e)) as [H2 _]; try lra.
  pose proof (sqrt_pos (1 - e * e)) as Hs. pose proof (sqrt_sqrt (1 - e * e) ltac:(nra)) as square.
  set (s := sqrt _) in *. set (rho := (1 + s) / 2).
  apply Rle_trans with ((rho ^ (2 * t)) ^ 2 * (e / 4) / 2).
  - enough ((1 - e * e) ^ t <= (rho ^ (2 * t)) ^ 2) by nra.
    rewrite <- pow_mult, Nat.mul_shuffle0, pow_mult. apply pow_incr.
    assert (s <= rho * rho) by (unfold rho; pose proof (pow2_ge_0 (1 - s)); lra). simpl. nra.
  - unfold round_loss. apply two_losses; auto with means; try bounded; try lra.
    + apply affinity_histories, four_atoms_affinity; auto. lra.
    + apply pow_le. unfold rho. lra.
    + intros past. rewrite !(trade_chance_is_psi H1), !(trade_chance_is_psi H2). now apply losses_of_a_price.
Qed.

Lemma losses_of_a_run e B T : 0 < e <= 1 / 4 -> INR T * (e * e) = 1 ->
  / e / 13 <= regret_to (four_atoms e) B (2 / 3) T + regret_to (four_atoms (- e)) B (1 / 3) T.
Proof.
  intros He tuned. rewrite 2!regret_by_rounds, <- sum_plus by (apply four_atoms_is_law; lra).
  eapply Rle_trans; [|apply sum_le; intros t _; apply losses_of_a_round; lra].
  replace (sum T _) with (/ e * (1 - (1 - e * e) ^ T) / 8)
    by (clear tuned; induction T; simpl; rewrite <- ?IHT; field; lra).
  pose proof (power_le_exp T (- (e * e)) ltac:(nra)) as decay. replace (INR T * _) with (- (1)) in decay by lra.
  pose proof (power_le_exp 16 (/ 16) ltac:(lra)) as growth. replace (INR 16 * _) with 1 in growth by (simpl; lra).
  assert (/ exp 1 <= / 2.6) by (apply Rinv_le_contravar; lra). rewrite exp_Ropp in decay.
  pose proof (Rinv_0_lt_compat e (proj1 He)). fold (1 - e * e) in decay. nra.
Qed.

Theorem theorem_5_proof : theorem_5.
Proof.
  intros Seed coins B T HE HT%le_INR. simpl in HT.
  pose proof (sqrt_pos (INR T)). pose proof (sqrt_sqrt _ (pos_INR T)) as square. set (r := sqrt (INR T)) in *.
  assert (4 <= r) by nra. assert (He : 0 < / r <= 1 / 4).
  { split; [apply Rinv_0_lt_compat; lra|]. enough (/ r <= / 4) by lra. apply Rinv_le_contravar; lra. }
  assert (up := four_atoms_is_law (/ r) ltac:(lra)). assert (down := four_atoms_is_law (- / r) ltac:(lra)).
  pose proof (law_is_mean _ up). pose proof (law_is_mean _ down).
  assert (both : r / 13 <= coins (fun seed => regret_to (four_atoms (/ r)) (B seed) (2 / 3) T)
                           + coins (fun seed => regret_to (four_atoms (- / r)) (B seed) (1 / 3) T)).
  { rewrite <- (E_plus HE) by bounded. apply (E_at_least HE); [bounded|]. intros seed.
    replace (r / 13) with (/ / r / 13) by (field; lra). apply losses_of_a_run; [easy|]. rewrite <- square. field. lra. }
  destruct (Rle_lt_dec (r / 26) (coins (fun seed => regret_to (four_atoms (/ r)) (B seed) (2 / 3) T)));
    [exists (/ r), (2 / 3) | exists (- / r), (1 / 3)]; split; auto; lra.
Qed.
