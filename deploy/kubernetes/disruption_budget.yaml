# Leaves a pod for the jobs of one that is drained.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: certlatd
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app: certlatd
