(** Dyadic intervals, and the sides of the median. *)
Require Import Reals Lra Lia List Bool.
From Brokerage Require Import Statements Brokers Numbers.
Import ListNotations.
Open Scope R_scope.

Definition edge (upper : bool) (u : interval) : R := value (endpoint upper u).
Definition middle (u : interval) : R := value (midpoint u).
Definition inside (u : interval) (p : R) : Prop := edge false u <= p <= edge true u.

Ltac dyadic u :=
  pose proof (two_power_pos (length u)); unfold middle, edge, value, midpoint, endpoint;
  cbn [fst snd index length pow]; rewrite ?plus_IZR, ?mult_IZR; field; lra.

Lemma edge_root upper : edge upper [] = if upper then 1 else 0.
Proof. destruct upper; dyadic (@nil bool). Qed.

Lemma edge_child upper high u : edge upper (high :: u) = if eqb upper high then middle u else edge upper u.
Proof. destruct upper, high; cbn [eqb]; dyadic u. Qed.

Lemma middle_is_mean u : middle u = (edge false u + edge true u) / 2.
Proof. dyadic u. Qed.

Lemma width u : (edge true u - edge false u) * 2 ^ length u = 1.
Proof. dyadic u. Qed.

Lemma edges_in_order u : edge false u < edge true u.
Proof. pose proof (width u). pose proof (two_power_pos (length u)). nra. Qed.

Lemma inside_edge upper u : inside u (edge upper u).
Proof. pose proof (edges_in_order u). unfold inside. destruct upper; lra. Qed.

Lemma inside_middle u : inside u (middle u).
Proof. pose proof (edges_in_order u). unfold inside. rewrite middle_is_mean. lra. Qed.

Lemma inside_parent high u p : inside (high :: u) p -> inside u p.
Proof. pose proof (inside_middle u). unfold inside in *. rewrite !edge_child. destruct high; simpl; lra. Qed.

Lemma inside_ancestor path u p : inside (path ++ u) p -> inside u p.
Proof. induction path; simpl; eauto using inside_parent. Qed.

Lemma inside_unit u p : inside u p -> 0 <= p <= 1.
Proof. rewrite <- (app_nil_r u). intros H%inside_ancestor. unfold inside in H. now rewrite !edge_root in H. Qed.

Lemma untested_edge high u : forallb (eqb high) u = true -> edge (negb high) u = edge (negb high) [].
Proof.
  induction u as [|b u IH]; [easy|]. simpl. intros [<-%eqb_prop ?]%andb_prop.
  rewrite edge_child, eqb_negb1. auto.
Qed.

Definition sign (high : bool) : R := if high then 1 else -1.

Lemma abs_lead lead : IZR (Z.abs lead) = sign (0 <? lead)%Z * IZR lead.
Proof. destruct (Z.ltb_spec 0 lead); [rewrite Z.abs_eq | rewrite Z.abs_neq, opp_IZR]; simpl; lia || lra. Qed.

Section Sides.
  Variable F : R -> R.

  (** The right answer at a price, and the mean size of its votes. *)
  Definition side (p : R) : bool := if Rle_dec (1 / 2) (F p) then true else false.
  Definition gap (p : R) : R := Rabs (2 * F p - 1).
  Definition holds_median (u : interval) : Prop := forall upper, side (edge upper u) = upper.

  Lemma gap_signed p : gap p = sign (side p) * (2 * F p - 1).
  Proof. unfold gap, side. destruct Rle_dec; simpl; without_abs; lra. Qed.

  Lemma child_holds_median u : holds_median u -> holds_median (side (middle u) :: u).
  Proof. intros H upper. rewrite edge_child. now destruct (eqb_spec upper (side (middle u))). Qed.

  Lemma median_between u : holds_median u -> F (edge false u) < 1 / 2 <= F (edge true u).
  Proof. intros H. generalize (H false) (H true). unfold side. do 2 destruct Rle_dec; try easy. lra. Qed.
End Sides.

Section Market.
  Context {M : R} {F : R -> R} (market : lipschitz_cdf M F).
  Notation side := (side F).
  Notation gap := (gap F).
  Notation holds_median := (holds_median F).

  Lemma lipschitz_ge_1 : 1 <= M.
  Proof. destruct market as (? & ? & rise). specialize (rise 0 1). lra. Qed.

  Lemma cdf_range u p : inside u p -> 0 <= F p <= 1.
  Proof.
    intros ?%inside_unit. destruct market as (? & ? & rise). pose proof (rise 0 p). pose proof (rise p 1). lra.
  Qed.

  Lemma cdf_between u p : inside u p -> F (edge false u) <= F p <= F (edge true u).
  Proof.
    intros H. pose proof (inside_unit _ _ (inside_edge false u)). pose proof (inside_unit _ _ (inside_edge true u)).
    destruct market as (_ & _ & rise), H. pose proof (rise (edge false u) p). pose proof (rise p (edge true u)). lra.
  Qed.

  Lemma root_holds_median : holds_median [].
  Proof. destruct market as (? & ? & _). intros []; rewrite edge_root; unfold side; destruct Rle_dec; easy || lra. Qed.

  Lemma gap_shrinks u p : holds_median u -> inside u p -> gap p * 2 ^ length u <= 2 * M.
  Proof.
    intros ?%median_between ?%cdf_between. pose proof (width u). pose proof (two_power_pos (length u)).
    pose proof (inside_unit _ _ (inside_edge false u)). pose proof (inside_unit _ _ (inside_edge true u)).
    pose proof (edges_in_order u). destruct market as (_ & _ & rise). specialize (rise (edge false u) (edge true u)).
    apply Rle_trans with (2 * (M * (edge true u - edge false u)) * 2 ^ length u); [|nra].
    apply Rmult_le_compat_r; [lra|]. unfold gap. without_abs; lra.
  Qed.

  (** All of the half without the median is on the midpoint's side, between the midpoint and an end. *)
  Lemma other_half u p : let high := side (middle u) in inside (negb high :: u) p ->
    side p = high /\ gap (middle u) <= gap p <= gap (edge high u).
  Proof.
    intros high H%cdf_between. rewrite !edge_child in H. unfold high, side, gap in *.
    destruct (Rle_dec (1 / 2) (F (middle u))), Rle_dec; simpl in H; try lra; (split; [easy | without_abs; lra]).
  Qed.
End Market.
