(** Laws on finitely many atoms. *)
Require Import Reals Lra Lia List.
From Brokerage Require Import Paper Numbers Means Laws Samples.
Open Scope R_scope.

Definition lives_on (atoms : list R) (E : mean_on R) : Prop :=
  forall f g, (forall x, In x atoms -> f x = g x) -> E f = E g.

Lemma empirical_lives_on past : lives_on (sample_of past) (empirical past).
Proof.
  intros f g H. unfold empirical. f_equal. induction past as [|[v w] past IH]; simpl in *; [easy|].
  rewrite IH, 2!H; auto.
Qed.

Lemma room_around atoms p : exists d, 0 < d /\ forall x, In x atoms -> x = p \/ x < p - d \/ p + d < x.
Proof.
  induction atoms as [|y atoms (d & Hd & IH)]; [exists 1; split; [lra | easy]|].
  destruct (Req_dec y p); [exists d | exists (Rmin d (Rabs (y - p) / 2))];
    (split; [|intros x [<- | Hx%IH]]); by_order; without_abs; lra.
Qed.

Lemma flat_around atoms E p : lives_on atoms E ->
  exists d, 0 < d /\ cdf E (p + d) = cdf E p /\ below E (p - d) = below E p.
Proof.
  intros on. destruct (room_around atoms p) as (d & Hd & room). exists d. unfold below.
  repeat split; [easy | | f_equal]; apply on; intros x Hx%room; by_order; lra.
Qed.

Lemma law_on_atoms atoms E : is_mean E -> lives_on atoms E -> (forall x, In x atoms -> 0 <= x <= 1) -> is_law E.
Proof.
  intros HE on inside. split; [easy | split; [|split]].
  - unfold below. rewrite (on _ (fun _ => 1)), (E_const HE); [ring|]. intros x Hx%inside. by_order; lra.
  - unfold cdf. rewrite (on _ (fun _ => 1)), (E_const HE); [ring|]. intros x Hx%inside. by_order; lra.
  - intros p e He. destruct (flat_around atoms E p on) as (d & ?). exists d. lra.
Qed.

(** A history off the atoms does not count. *)
Lemma histories_on atoms E t : lives_on atoms E -> forall f g,
  (forall past, incl (sample_of past) atoms -> f past = g past) -> histories E t f = histories E t g.
Proof.
  intros on. induction t; simpl; intros f g H; [now apply H|].
  apply IHt. intros. do 2 (apply on; intros). apply H. simpl. auto using incl_cons.
Qed.

Lemma histories_le_on atoms E t f g : is_mean E -> lives_on atoms E -> is_bounded f -> is_bounded g ->
  (forall past, length past = t -> incl (sample_of past) atoms -> f past <= g past) ->
  histories E t f <= histories E t g.
Proof.
  intros HE on Hf Hg H. set (least past := if Nat.eq_dec (length past) t then Rmin (f past) (g past) else f past).
  rewrite (histories_on atoms E t on f least).
  - apply (histories_le HE); [apply (bounded_either _ f g); auto | easy|]; unfold least; intros past;
      destruct Nat.eq_dec; by_order; (tauto || lra).
  - intros past Hpast. unfold least. destruct Nat.eq_dec; [rewrite Rmin_left|]; auto.
Qed.
