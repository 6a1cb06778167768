(** Theorem 3, with the bound as printed. *)
Require Import Reals Lra Lia List.
From Brokerage Require Import Statements Brokers Numbers Tree Epoch.
Open Scope R_scope.

(** From depth D on, all rounds together lose at most 1. *)
Lemma regret_by_depth M F T D : lipschitz_cdf M F -> (2 <= T)%nat -> M * INR T <= 2 ^ D ->
  forall j u, (j + length u = D)%nat -> holds_median F u -> forall n, (n <= T)%nat ->
  regret_from (mbs T) F (Build_epoch u 0 0) n <= 1 + INR j * (3 * ln (INR T) / 2 + 5 / 4).
Proof.
  intros market long deep. pose proof (horizon_ge_2 T long). pose proof (confidence_ge T long).
  pose proof (lipschitz_ge_1 market). induction j; intros u depth median n Hn.
  - simpl in depth. subst D. set (a := 2 / INR T). assert (a * INR T = 2) by (unfold a; field; lra).
    eapply Rle_trans; [apply (regret_within market T u a) with (path := nil)|].
    + intros p Hp%(gap_shrinks market); [|easy]. assert (0 <= gap F p) by apply Rabs_pos.
      apply Rmult_le_reg_r with (M * INR T); nra.
    + apply le_INR in Hn. assert (0 <= a <= 1) by nra. assert (INR n * a <= 2) by nra. simpl. nra.
  - rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l, <- Rplus_assoc. pose proof (pos_INR j).
    apply (epoch_cost market); [easy | nra | | easy].
    apply IHj; [simpl; lia | now apply child_holds_median].
Qed.

Theorem mbs_bound : theorem_3 mbs printed_bound.
Proof.
  intros M F T market long. split; [intros s _; apply (inside_unit (place s)), inside_middle|].
  pose proof (horizon_ge_2 T long). pose proof (confidence_ge T long). pose proof (lipschitz_ge_1 market).
  destruct (enough_halvings (M * INR T)) as (D & deep & shallow); [nra|].
  assert (1 <= log2 (M * INR T)) by (apply (log2_ge 1); nra).
  eapply Rle_trans; [apply (regret_by_depth M F T D) with (j := D); auto; apply (root_holds_median market)|].
  unfold printed_bound. nra.
Qed.
