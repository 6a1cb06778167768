(** Steps 5 to 7: a budget for each interval, which pays for the fees of the walk and for the variation of the level. *)
Require Import Reals Lra Lia List Bool.
From Brokerage Require Import Statements Brokers Numbers Tree Rule Level Test Step.
Import ListNotations.
Open Scope R_scope.

Section Walk.
  Context {M : R} {F : R -> R} (market : lipschitz_cdf M F) (K D : nat).

  (** From depth D on, an interval that holds the median has only cheap prices. *)
  Hypothesis deep : 8 / 3 * M * 2 ^ K <= 2 ^ D.

  Let lv := level_at F K.
  Let bounded := bounded F K.
  Let ends (u : interval) (upper : bool) := lv (edge upper u).
  Let turn (u : interval) := side F (middle u).

  (** The largest fee in an interval, and the levels that lie between its midpoint and the end on that side. *)
  Let toll (u : interval) := fee (pred D) (length u).
  Let spread (u : interval) := distance (lv (middle u)) (ends u (turn u)).

  Lemma depth_pos : (0 < D)%nat.
  Proof. pose proof (lipschitz_ge_1 market). pose proof (two_power_pos K). destruct D; [simpl in deep; nra | lia]. Qed.

  Lemma fee_le_toll u p : holds_median F u -> inside u p -> fee K (lv p) <= toll u.
  Proof.
    intros median Hp. unfold toll, fee.
    destruct (Nat.leb_spec (lv p) K) as [dear|], (Nat.leb_spec (length u) (pred D)); try lra.
    exfalso. pose proof (gap_above (S K) (gap F p) ltac:(now apply le_n_S)) as above. fold (level_at F K p) lv in above.
    apply scale_le in dear. pose proof (gap_shrinks market u p median Hp). pose proof (lipschitz_ge_1 market).
    assert (2 ^ D <= 2 ^ length u) by (apply Rle_pow; [lra | lia]).
    pose proof (scale_inverse K). pose proof (scale_range K). pose proof (two_power_pos (length u)).
    assert (3 / 4 * scale K * 2 ^ length u < 2 * M) by nra. nra.
  Qed.

  Lemma levels_off_path u p : inside (negb (turn u) :: u) p ->
    side F p = turn u /\ (ends u (turn u) <= lv p <= lv (middle u))%nat.
  Proof. intros [? []]%(other_half market). repeat split; [easy | now apply level_antitone ..]. Qed.

  Lemma spread_is u : spread u = INR (lv (middle u)) - INR (ends u (turn u)).
  Proof.
    destruct (levels_off_path u _ (inside_edge true _)) as [_ [?%le_INR ?%le_INR]]. apply Rabs_pos_eq. lra.
  Qed.

  (** [climb u] pays for the way back from the parent, and [budget u] for all that follows. *)
  Fixpoint climb (u : interval) : R :=
    match u with
    | [] => 0
    | _ :: parent => (2.38 * toll parent + 2.43 * spread parent + 0.046 * climb parent) / 1.046
    end.

  Definition budget (u : interval) : R :=
    1 + 2.38 * 5.4 * INR (D - length u) + 1.43 * (2 * INR (S K) - INR (ends u true) - INR (ends u false))
      + 0.046 * climb u.

  (** Off the path to the median, each further depth costs this much. *)
  Let detour u := 2.38 * (toll u + spread u).

  Lemma all_nonneg u : 0 <= toll u /\ 0 <= spread u /\ 0 <= climb u /\ 1 <= budget u.
  Proof.
    assert (A : forall v, 0 <= toll v /\ 0 <= spread v) by (split; [apply fee_nonneg | apply Rabs_pos]).
    assert (0 <= climb u) by (induction u; simpl; [|specialize (A u)]; lra). specialize (A u).
    assert (B : forall upper, INR (ends u upper) <= INR (S K)) by (intros; apply le_INR, level_le_cap).
    pose proof (B true). pose proof (B false). pose proof (pos_INR (D - length u)). unfold budget. lra.
  Qed.

  Lemma budget_of_child u : budget (turn u :: u) + climb (turn u :: u) = budget u + spread u.
  Proof.
    assert (5.4 * INR (D - length u) = 5.4 * INR (D - S (length u)) + toll u).
    { pose proof depth_pos. unfold toll, fee. destruct (Nat.leb_spec (length u) (pred D)).
      - replace (D - length u)%nat with (S (D - S (length u))) by lia. rewrite S_INR. lra.
      - replace (D - length u)%nat with (D - S (length u))%nat by lia. lra. }
    unfold budget. cbn [climb length]. rewrite spread_is. unfold ends. rewrite !edge_child.
    destruct (turn u); cbn [eqb]; lra.
  Qed.

  (** The levels of the ends of u, but with j on the side of its midpoint. *)
  Let moved u j := update (ends u) (turn u) j.

  Lemma miss_moved u i j : miss (moved u i) (moved u j) = distance i j.
  Proof.
    unfold moved. rewrite (miss_by_side (turn u)), !update_same, !update_other. unfold distance. without_abs; lra.
  Qed.

  Lemma miss_of_ends u : miss (moved u (ends u (turn u))) (ends u) = 0 /\ miss (ends u) (moved u (ends u (turn u))) = 0
    /\ miss (moved u (lv (middle u))) (ends (turn u :: u)) = 0 /\ miss (ends (turn u :: u)) (ends u) = spread u.
  Proof.
    unfold moved, miss, spread, ends. rewrite !edge_child. destruct (turn u); cbn [update eqb negb];
      repeat split; unfold distance; without_abs; lra.
  Qed.

  (** For any level that occurs in the other half of u. *)
  Let in_zone N u at_ Y := forall j, (ends u (turn u) <= j <= lv (middle u))%nat -> bounded N at_ (moved u j) Y.

  Lemma enter_zone N u at_ Y j : (ends u (turn u) <= j <= lv (middle u))%nat -> bounded N at_ (moved u j) Y ->
    in_zone N u at_ (Y + spread u).
  Proof.
    intros [?%le_INR ?%le_INR] H1 i [?%le_INR ?%le_INR]. apply (bounded_shift _ _ _ _ _ _ _ _ H1).
    rewrite miss_moved, spread_is. unfold distance. without_abs; lra.
  Qed.

  Lemma zone_ends u : (ends u (turn u) <= lv (middle u))%nat.
  Proof. destruct (levels_off_path u _ (inside_edge true _)). lia. Qed.

  Let on_path N := forall u, holds_median F u -> bounded N (Middle u) (ends u) (budget u).
  Let off_path N := forall u path, holds_median F u ->
    in_zone N u (Middle (path ++ negb (turn u) :: u)) (budget u + spread u + INR (S (length path)) * detour u).

  Lemma back_on_path N u : on_path N -> holds_median F u -> in_zone N u (Middle u) (budget u + spread u).
  Proof.
    intros on median. pose proof (zone_ends u). apply (enter_zone _ _ _ _ (ends u (turn u))); [lia|].
    apply (bounded_shift _ _ _ _ _ _ _ _ (on u median)). pose proof (miss_of_ends u). lra.
  Qed.

  Lemma off_path_step N : on_path N -> off_path N -> off_path (S N).
  Proof.
    intros on off u path median. set (v := path ++ _). set (Y := budget u + spread u + INR (length path) * detour u).
    pose proof (all_nonneg u). assert (Hd : 0 <= detour u) by (unfold detour; lra).
    assert (HY : 1 <= Y) by (pose proof (pos_INR (length path)); unfold Y; nra).
    assert (up : in_zone N u (Middle (tl v)) Y).
    { destruct path; [|now apply off]. intros j Hj.
      eapply bounded_le; [now apply back_on_path | unfold Y; simpl; lra]. }
    assert (down : forall b, in_zone N u (Middle (b :: v)) (Y + 2 * detour u)).
    { intros b j Hj. eapply bounded_le; [now apply (off u (b :: path))|]. unfold Y. cbn [length]. rewrite !S_INR. lra. }
    assert (prices : forall p, inside v p ->
              side F p = turn u /\ (ends u (turn u) <= lv p <= lv (middle u))%nat /\ fee K (lv p) <= toll u).
    { intros p Hp%inside_ancestor. destruct (levels_off_path u p Hp). eauto using fee_le_toll, inside_parent. }
    assert (second : forall first Z X, 1 <= Z -> 0 <= X -> in_zone N u (next (End v first) (turn u)) Z ->
              in_zone N u (next (End v first) (negb (turn u))) (Z + X) ->
              in_zone N u (next (Middle v) first) (Z + X / 25 + toll u + spread u)).
    { intros first Z X ? ? right wrong. destruct (prices _ (inside_edge (negb first) v)) as (E & Hj & ?).
      apply (enter_zone _ _ _ _ _ Hj). eapply bounded_le.
      - apply (second_test market) with (Y := Z) (X := X); rewrite ?E; try easy;
          [apply update_same | now apply right | now apply wrong].
      - fold lv. lra. }
    destruct (prices _ (inside_middle v)) as (E & Hj & ?). intros j Hj'.
    eapply bounded_le; [eapply (enter_zone _ _ _ _ _ Hj); [|easy]|].
    - apply (first_test market) with (Y := Y + 2 * detour u / 25 + toll u + spread u) (X := 48 / 25 * detour u);
        rewrite ?E; [apply update_same | lra | lra | |].
      + apply second; cbn [next]; rewrite ?eqb_reflx, ?eqb_negb1; try easy; lra.
      + eapply bounded_le; [apply (second _ (Y + 2 * detour u) 0); cbn [next]; rewrite ?eqb_reflx, ?eqb_negb2|];
          try easy; try lra.
        intros i Hi. eapply bounded_le; [now apply up | lra].
    - fold lv. rewrite S_INR. unfold Y, detour. lra.
  Qed.

  Lemma parent_holds_median high u : holds_median F (high :: u) -> holds_median F u /\ high = turn u.
  Proof.
    intros median. pose proof (median high) as E. rewrite edge_child, eqb_reflx in E. split; [|easy].
    pose proof (median_between F _ median).
    pose proof (cdf_between market u _ (inside_parent _ _ _ (inside_edge true (high :: u)))).
    pose proof (cdf_between market u _ (inside_parent _ _ _ (inside_edge false (high :: u)))).
    intros []; unfold side; destruct Rle_dec; easy || lra.
  Qed.

  Lemma to_parent N u : on_path N -> holds_median F u -> bounded N (Middle (tl u)) (ends u) (budget u + climb u).
  Proof.
    intros on median. destruct u as [|high u]; [eapply bounded_le; [now apply on | simpl; lra]|].
    apply parent_holds_median in median as [median ->]. apply (bounded_shift _ _ _ _ _ _ _ _ (on u median)).
    rewrite budget_of_child. pose proof (miss_of_ends u). lra.
  Qed.

  Lemma on_path_step N : on_path N -> off_path N -> on_path (S N).
  Proof.
    intros on off u median. set (child := turn u :: u). pose proof (zone_ends u). pose proof (miss_of_ends u).
    pose proof (all_nonneg u). pose proof (all_nonneg child). pose proof (budget_of_child u) as descent.
    fold child in descent.
    assert (cost : 1.046 * climb child = 2.38 * toll u + 2.43 * spread u + 0.046 * climb u) by (simpl; lra).
    assert (fees := fun p => fee_le_toll u p median). pose proof (fees _ (inside_middle u)).
    pose proof (fees _ (inside_edge (turn u) u)). pose proof (fees _ (inside_edge (negb (turn u)) u)).
    assert (up : bounded N (Middle (tl u)) (moved u (ends u (turn u))) (budget u + climb u))
      by (apply (bounded_shift _ _ _ _ _ _ _ _ (to_parent N u on median)); lra).
    (* After a right first answer, and after a wrong one. *)
    set (right := budget child + (climb child + climb u) / 25 + toll u).
    set (wrong := budget u + spread u + detour u + climb u / 25 + toll u + spread u).
    assert (after_right : bounded N (next (Middle u) (turn u)) (moved u (lv (middle u))) right).
    { eapply bounded_le; [apply (second_test market) with (Y := budget child) (X := climb child + climb u)|];
        rewrite ?median; cbn [next]; rewrite ?negb_involutive, ?eqb_reflx, ?eqb_negb1; try lra.
      - apply update_other.
      - apply (bounded_shift _ _ _ _ _ _ _ _ (on child (child_holds_median F u median))). unfold child. lra.
      - apply (bounded_shift _ _ _ _ _ _ _ _ up). rewrite miss_moved. fold (spread u). lra.
      - unfold right. fold lv. lra. }
    assert (after_wrong : in_zone N u (next (Middle u) (negb (turn u))) wrong).
    { apply (enter_zone _ _ _ _ (ends u (turn u))); [lia|].
      eapply bounded_le; [apply (second_test market) with (Y := budget u + spread u + detour u) (X := climb u)|];
        rewrite ?negb_involutive, ?median; cbn [next]; rewrite ?eqb_reflx, ?eqb_negb2; try (unfold detour; lra).
      - apply update_same.
      - eapply bounded_le; [apply (off u [] median); lia | simpl; lra].
      - apply (bounded_le _ _ _ _ _ _ up). unfold detour. lra.
      - fold lv. lra. }
    eapply bounded_shift.
    - apply (first_test market) with (levels := moved u (lv (middle u))) (Y := right) (X := wrong - right);
        [apply update_same | unfold right; lra | unfold right, wrong, detour; lra | easy |].
      eapply bounded_le; [apply after_wrong; lia | lra].
    - replace (miss _ _) with (spread u)
        by (unfold moved; rewrite (miss_by_side (turn u)), update_same, update_other; unfold spread, distance;
          without_abs; lra).
      fold lv. unfold right, wrong, detour. lra.
  Qed.

  Lemma budget_bounds_regret N : on_path N /\ off_path N.
  Proof.
    induction N as [|N []]; [|auto using on_path_step, off_path_step].
    split; [intros u _ | intros u path _ j _; pose proof (pos_INR (S (length path)))];
      pose proof (all_nonneg u); apply bounded_at_end; unfold detour; nra.
  Qed.

  Lemma walk_bound T : regret bracket F T <= 1 + 12.852 * INR D + 2.86 * INR (S K) + INR T * allowance K.
  Proof.
    eapply Rle_trans; [apply (proj1 (budget_bounds_regret T) [] (root_holds_median market)); lia|].
    assert (E : forall upper, ends [] upper = 0%nat).
    { intros upper. unfold ends, lv, level_at, gap. rewrite edge_root. destruct market as (zero & one & _). simpl.
      destruct Rlt_dec; [easy|]. destruct upper; without_abs; lra. }
    unfold budget, miss, distance. rewrite !E. cbn [length climb]. rewrite Nat.sub_0_r.
    change (INR 0) with 0. without_abs; lra.
  Qed.
End Walk.
