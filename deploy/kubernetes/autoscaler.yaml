apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: certlatd
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: certlatd
  minReplicas: 2
  maxReplicas: 50
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
