(** Theorem 2.

    The law [tilt U e] has the cdf [tilt_cdf e], so by Lemma 1 a price loses [loss] of that. Tilts.v shows that no
    broker can serve two near laws in an early round, and Digits.v turns those pairs into one law that is hard
    throughout. *)
Require Import Reals Lra Lia FunctionalExtensionality.
From Brokerage Require Import Statements Paper Numbers Means Laws Samples Affinity MedianLemma Tilts Digits.
Open Scope R_scope.

Section Uniform.
  Context (U : mean_on R) (uniform : is_uniform U).

  Let stretched (h : R -> R) : mean_on R := fun f => U (fun u => f (h u)).

  Lemma stretched_is_mean h : is_mean (stretched h).
  Proof. exact (image_is_mean U h (proj1 uniform)). Qed.

  Lemma tilt_as_mix e : tilt U e
    = tilted (stretched (fun u => u / 8)) (stretched (fun u => 1 / 8 + 3 / 4 * u)) (stretched (fun u => (7 + u) / 8)) e.
  Proof. extensionality f. unfold tilt, tilted, mix, stretched. field. Qed.

  Lemma tilt_is_mean e : 0 <= e <= 1 -> is_mean (tilt U e).
  Proof. intros. rewrite tilt_as_mix. repeat apply mix_is_mean; auto using stretched_is_mean; lra. Qed.

  Lemma cdf_of_uniform p : clamp p = cdf U p.
  Proof.
    destruct uniform as [HE inside]. pose proof (cdf_range HE p).
    pose proof (inside 0). pose proof (inside 1). pose proof (inside p).
    pose proof (cdf_rises HE p 0). pose proof (cdf_rises HE 1 p). unfold clamp. by_order; lra.
  Qed.

  Lemma cdf_of_tilt e : cdf (tilt U e) = tilt_cdf e.
  Proof.
    extensionality x. unfold tilt_cdf. rewrite 3!cdf_of_uniform. unfold cdf, tilt.
    f_equal; [f_equal|]; f_equal; apply E_ext; intros u; by_order; lra.
  Qed.

  Lemma tilt_is_continuous e : 0 <= e <= 1 -> continuity (cdf (tilt U e)).
  Proof.
    intros He x gap Hgap. rewrite cdf_of_tilt. exists (gap / 2). split; [lra|]. intros y [_ near].
    pose proof (tilt_cdf_slope e x y He). pose proof (tilt_cdf_slope e y x He).
    change (Rabs (y - x) < gap / 2) in near. change (Rabs (tilt_cdf e y - tilt_cdf e x) < gap). without_abs; lra.
  Qed.

  Lemma tilt_is_law e : 0 <= e <= 1 -> is_law (tilt U e).
  Proof.
    intros He. pose proof (tilt_is_mean e He) as HE.
    pose proof (fun p => no_atom HE p (tilt_is_continuous e He p)) as same.
    destruct (tilt_cdf_is_lipschitz e 2 He (Rle_refl 2)) as (at_0 & at_1 & _).
    split; [easy | split; [|split]]; rewrite ?same, cdf_of_tilt; auto. intros p gap Hgap. exists (gap / 2).
    rewrite 2!same, cdf_of_tilt.
    pose proof (tilt_cdf_slope e p (p + gap / 2) He). pose proof (tilt_cdf_slope e (p - gap / 2) p He). lra.
  Qed.

  Lemma round_loss_of_tilt e B t : 0 <= e <= 1 ->
    round_loss (tilt U e) B ((5 - 2 * e) / 8) t = histories (tilt U e) t (fun past => loss (tilt_cdf e (B past))).
  Proof.
    intros He. unfold round_loss. apply E_ext. intros past.
    rewrite 2!(fun p => proj1 (lemma_1_proof _ p (tilt_is_law e He) (tilt_is_continuous e He))), cdf_of_tilt.
    unfold loss. by_stretch ((5 - 2 * e) / 8); lra.
  Qed.
End Uniform.

Theorem theorem_2_proof : theorem_2.
Proof.
  intros U uniform. split.
  { intros e He. split; [now apply tilt_is_law|]. rewrite cdf_of_tilt by easy. apply tilt_cdf_is_lipschitz; lra. }
  intros Seed coins B T HE HT. pose proof (tilt_is_mean U uniform) as is_mean.
  destruct (hard_law_for_all_seeds HE (fun seed e => round_loss (tilt U e) (B seed) ((5 - 2 * e) / 8)) T)
    as (e & He & bad); [| |easy|].
  - intros e t He. specialize (is_mean e He). unfold round_loss. bounded.
  - intros seed e d t He Hd top early. rewrite 2!round_loss_of_tilt by (auto; lra).
    assert (H1 := is_mean e ltac:(lra)). assert (H2 := is_mean (e + d) ltac:(lra)).
    apply near_losses with t; auto with means; [easy|]. apply affinity_histories; auto.
    rewrite 2!tilt_as_mix. apply tilted_affinity; try apply stretched_is_mean; easy.
  - exists e. split; [easy|]. erewrite E_ext; [exact bad|]. intros seed. apply regret_by_rounds. auto.
Qed.
