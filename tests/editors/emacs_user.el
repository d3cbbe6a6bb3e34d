;;; What a user does in Emacs, to the files on the command line. An error is a failed run.  -*- lexical-binding: t -*-

(require 'cl-lib)

(defun user-waits (what condition)
  (with-timeout (60 (error "Timed out waiting for %s in %s" what (buffer-name)))
    (while (not (funcall condition))
      (accept-process-output nil 0.02))))

(defun user-sees-a-problem ()
  ;; Batch mode is never idle, so this does what the idle timers would.
  (eglot--signal-textDocument/didChange)
  (flymake-start)
  (cl-some (lambda (problem) (memq (flymake-diagnostic-type problem) '(eglot-error eglot-warning)))
           (flymake-diagnostics)))

(defun user-opens (name)
  (find-file name)
  (run-hooks 'post-command-hook) ; batch mode has no command loop
  (user-waits "the server" #'eglot-managed-p)
  (user-waits "a squiggle" #'user-sees-a-problem))

(dolist (name command-line-args-left)
  (user-opens name)
  (comment-line 1)
  (user-waits "the squiggle to go" (lambda () (not (user-sees-a-problem))))
  (font-lock-ensure)
  (cl-assert (eq (get-text-property 4 'face) 'font-lock-comment-face) t)
  (cl-assert (not (nth 8 (syntax-ppss (point-max)))) t)
  (save-buffer))
(setq command-line-args-left nil)

(user-opens "sum.grammar")
(search-forward "E +")
(let ((completing-read-function
       (lambda (_prompt menu &rest _)
         (car (all-completions "Remove left recursion" menu))))
      (last-nonmenu-event ?\r))
  (eglot-code-actions (point) (point) nil t))
(user-waits "the fix" #'buffer-modified-p)
(setq buffer-file-coding-system 'utf-8)
(save-buffer)
(eglot-shutdown-all)
