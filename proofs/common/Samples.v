(** Independent draws, and the regret as a sum over the rounds.

    A mean is only finitely additive, so two means cannot be swapped. The earlier draw is always the outer one. *)
Require Import Reals Lra Lia List.
From Brokerage Require Import Paper Numbers Means Laws.
Import ListNotations.
Open Scope R_scope.

(** The mean over n valuations, and over t rounds. The last one comes first in the list. *)
Fixpoint draws (E : mean_on R) (n : nat) : mean_on (list R) := fun f =>
  match n with O => f [] | S m => draws E m (fun xs => E (fun x => f (x :: xs))) end.

Fixpoint histories (E : mean_on R) (t : nat) : mean_on history := fun f =>
  match t with O => f [] | S s => histories E s (fun past => E (fun v => E (fun w => f ((v, w) :: past)))) end.

Fixpoint sample_of (past : history) : list R :=
  match past with [] => [] | (v, w) :: earlier => w :: v :: sample_of earlier end.

Lemma histories_as_draws E t f : histories E t (fun past => f (sample_of past)) = draws E (2 * t) f.
Proof.
  revert f. induction t; intros f; [easy|]. replace (2 * S t)%nat with (S (S (2 * t))) by lia.
  exact (IHt (fun xs => E (fun v => E (fun w => f (w :: v :: xs))))).
Qed.

(** Only the histories of the right length matter. *)
Lemma histories_ext E t : forall f g,
  (forall past, length past = t -> f past = g past) -> histories E t f = histories E t g.
Proof.
  induction t; simpl; intros f g H; [auto|]. apply IHt. intros. do 2 (apply E_ext; intros). apply H. simpl. lia.
Qed.

Section Independent.
  Context {E : mean_on R} (HE : is_mean E).

  Lemma draws_is_mean n : is_mean (draws E n).
  Proof.
    induction n; [repeat split; simpl; auto|].
    apply (nested_is_mean (draws E n) (fun xs f => E (fun x => f (x :: xs)))); auto using image_is_mean.
  Qed.

  Lemma histories_is_mean t : is_mean (histories E t).
  Proof.
    induction t; [repeat split; simpl; auto|].
    apply (nested_is_mean (histories E t) (fun past f => E (fun v => E (fun w => f ((v, w) :: past))))); [easy|].
    intros past. apply (nested_is_mean E (fun v f => E (fun w => f ((v, w) :: past))) HE).
    intros v. now apply (image_is_mean E (fun w => (v, w) :: past)).
  Qed.

  Lemma histories_le t f g : is_bounded f -> is_bounded g ->
    (forall past, length past = t -> f past <= g past) -> histories E t f <= histories E t g.
  Proof.
    intros Hf Hg H. rewrite (histories_ext E t f (fun past => Rmin (f past) (g past))).
    - apply (E_le (histories_is_mean t)); try bounded. intros. apply Rmin_r.
    - intros. now rewrite Rmin_left by auto.
  Qed.

  Lemma histories_first t : forall f,
    histories E (S t) f = E (fun v => E (fun w => histories E t (fun later => f (later ++ [(v, w)])))).
  Proof. induction t; intros f; [easy | exact (IHt (fun past => E (fun v => E (fun w => f ((v, w) :: past)))))]. Qed.

  (** What the price of round t + 1 loses against q, on average. *)
  Definition round_loss (B : strategy) (q : R) (t : nat) : R :=
    histories E t (fun past => trade_chance E q - trade_chance E (B past)).

  Lemma round_loss_le_1 B q t : round_loss B q t <= 1.
  Proof.
    apply (E_at_most (histories_is_mean t)); [bounded|]. intros past.
    pose proof (trade_chance_range HE q). pose proof (trade_chance_range HE (B past)). lra.
  Qed.

  Lemma bounded_regret_after {A} (B : A -> strategy) q T :
    forall past : A -> history, is_bounded (fun x => regret_after E (B x) q (past x) T).
  Proof.
    intros past. apply (bounded_between _ (- INR T) (INR T)). intros x. generalize (past x).
    induction T; intros earlier; [simpl; lra|]. rewrite S_INR. apply (E_between HE). intros v.
    apply (E_between HE). intros w. specialize (IHT ((v, w) :: earlier)).
    pose proof (reward_range q v w). pose proof (reward_range (B x earlier) v w). fold (regret_after E). lra.
  Qed.
  Hint Extern 1 (is_bounded (fun _ => regret_after _ _ _ _ _)) => apply bounded_regret_after : means.

  Lemma regret_after_step B q past T : regret_after E B q past (S T)
    = trade_chance E q - trade_chance E (B past) + E (fun v => E (fun w => regret_after E B q ((v, w) :: past) T)).
  Proof. simpl. erewrite E_ext by (intros v; linearity HE; reflexivity). now linearity HE. Qed.

  Theorem regret_by_rounds B q T : regret_to E B q T = sum T (round_loss B q).
  Proof.
    enough (H : forall t, sum (T + t) (round_loss B q)
                          = sum t (round_loss B q) + histories E t (fun past => regret_after E B q past T))
      by (specialize (H O); rewrite Nat.add_0_r in H; simpl in H; unfold regret_to; lra).
    induction T; intros t; pose proof (histories_is_mean t) as Ht; [simpl; linearity Ht; lra|].
    rewrite Nat.add_succ_comm, IHT, (E_ext (E := histories E t) _ _ (fun past => regret_after_step B q past T)).
    rewrite (E_plus Ht) by bounded. cbn [sum histories]. unfold round_loss at 2. ring.
  Qed.
End Independent.
Arguments round_loss : clear implicits.
#[export] Hint Resolve draws_is_mean histories_is_mean : means.
#[export] Hint Extern 1 (is_bounded (fun _ => regret_after _ _ _ _ _)) => apply bounded_regret_after : means.
#[export] Hint Extern 1 (is_bounded (fun _ => regret_to _ _ _ _)) => apply bounded_regret_after : means.
